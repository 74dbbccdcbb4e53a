"""Reports as Excel workbooks, which XlsxWriter writes in memory."""
