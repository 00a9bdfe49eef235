""".au eligibility and changes of registrant."""
