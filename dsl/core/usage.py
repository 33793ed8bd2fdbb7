"""Apart from the other errors, since those need translated text and `language` raises this one."""


class UsageError(ValueError):
    """An argument makes no sense, whatever the files hold."""
