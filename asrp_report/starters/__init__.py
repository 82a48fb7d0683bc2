"""Files to start from: a spec with its workbook, and a plugin package."""
