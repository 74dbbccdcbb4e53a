"""The colours of text, lines and shading in the files that a report is saved as."""

INK, MUTED, RULE, WASH, NAVY = "#1B1F24", "#59636E", "#D1D9E0", "#EEF4F9", "#1F4E79"
