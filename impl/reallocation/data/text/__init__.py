"""Words for people: quoting, counting, near matches, notes and problems."""
