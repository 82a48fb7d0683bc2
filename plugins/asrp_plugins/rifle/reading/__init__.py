"""From the user's tables to one history with its groups and parts."""
