"""Each function's example as a spreadsheet formula, for the tour and the reference."""

from typing import Any

from xlact.functions.registry import Function


def _literal(value: Any) -> str:
    if isinstance(value, list):
        return "{" + ";".join(",".join(map(_literal, row)) for row in value) + "}"
    if isinstance(value, str):
        return f'"{value}"'
    return str(value).upper()


def example_formula(function: Function, separator: str = ",") -> str:
    return f"{function.name}({separator.join(map(_literal, function.example))})"


def example_result(function: Function) -> Any:
    left_out = function.parameters[len(function.example) :]
    return function([*function.example, *(one.argument.omitted for one in left_out)])
