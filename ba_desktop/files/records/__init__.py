"""The workbook of a project's records, which is written for people to read and imports again."""
