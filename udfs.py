"""Put this file beside a workbook, set xlwings' "UDF Modules" to udfs, and press "Import Functions"."""

from xlact.udfs import *
