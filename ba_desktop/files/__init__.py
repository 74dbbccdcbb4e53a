"""Log readers, the project store, and the writers of workbooks and calendars."""
