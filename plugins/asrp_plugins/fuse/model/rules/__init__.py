"""The rules that decide a verdict from the results, as of the tests. `judgement` brings it to the report's date."""
