"""Three ready models. Their rates and payments are made up, on TMI IV male mortality."""

from pathlib import Path

from xlact.multistate.model import Payment, Payments, Transitions

MODELS = {"dickson-one-way": "care-one-way", "dickson-recovery": "care-recovery", "haberman-pitacco": "care-two-level"}
_PAYMENTS = (
    Payment("active", premium=1),
    Payment("mild", annuity=12_000),
    Payment("severe", annuity=24_000),
    Payment("cognitive", annuity=24_000),
)


def ready_transitions(name: str) -> Transitions:
    text = (Path(__file__).with_name("data") / f"{MODELS[name]}.csv").read_text(encoding="ascii")
    header, *rows = (line.split(",") for line in text.split())
    moves = tuple((move.partition(">")[0], move.partition(">")[2]) for move in header[1:])
    return Transitions(int(rows[0][0]), moves, tuple(tuple(map(float, row[1:])) for row in rows))


def sample_payments(transitions: Transitions) -> Payments:
    return tuple(payment for payment in _PAYMENTS if payment.state in transitions.states)
