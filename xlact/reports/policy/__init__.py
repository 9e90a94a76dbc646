"""The live workbook of one policy."""
