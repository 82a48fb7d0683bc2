"""The document as a word processor sees it: styled paragraphs and tables. DOCX and HWPX both print this."""
