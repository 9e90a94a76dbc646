"""Policy files, of any length, become batches of typed columns."""
