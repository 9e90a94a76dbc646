"""The live workbook of a policy on several states."""
