from esett_plugin import esett, pytest_configure, pytest_runtest_makereport  # noqa: F401
