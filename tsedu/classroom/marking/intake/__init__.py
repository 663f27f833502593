"""From a platform's download to submissions: whose each notebook is, and what it holds."""
