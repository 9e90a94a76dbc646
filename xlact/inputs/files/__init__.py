"""Users' files become sheets of cells, whatever their format."""
