"""The PDF as a record: archiving, verifying, comparing and signing it."""
