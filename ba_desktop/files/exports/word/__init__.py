"""Reports as Word documents that can be edited, which python-docx writes in memory."""
