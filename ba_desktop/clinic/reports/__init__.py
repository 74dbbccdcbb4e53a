"""The clinic's reports, each described once for the window, the terminal, Excel and PDF."""
