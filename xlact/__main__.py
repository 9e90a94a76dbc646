"""`python -m xlact` is the xlact command."""

from xlact.cli import main

main()
