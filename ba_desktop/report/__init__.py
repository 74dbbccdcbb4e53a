"""What a report holds, with no word on how it is drawn.

A `Report` is made of sections, which hold paragraphs, key figures, tables and charts. The window's
tables, the terminal, Excel, PDF and Word each draw that one description.
"""
