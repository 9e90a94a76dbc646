"""Whether a group's premiums will cover its claims. Amounts are in yearly premiums of one life."""
