"""Finding a life table in a sheet, however it is laid out."""
