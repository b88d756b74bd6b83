"""From unchecked values to a valid instance or answer.

Every input first becomes one of the `drafts`. Parsed JSON, dicts and objects do so here, as a
document (`instance_document`, `answer_document`); tables do so in `files`. `instance_validator` and
`answer_validator` then judge every draft, whatever it came from.
"""
