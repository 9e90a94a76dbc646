"""The bridges to Excel and LibreOffice. No arithmetic."""
