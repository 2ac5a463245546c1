if __package__:
    from .esett_plugin import esett, pytest_esett_configure, pytest_esett_report  # noqa: F401
else:
    from esett_plugin import esett, pytest_esett_configure, pytest_esett_report  # noqa: F401
