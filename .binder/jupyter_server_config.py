"""Lets chapter 10's form take a file of over 10 MiB. postBuild puts this where Jupyter looks."""

c = get_config()  # noqa: F821 - Jupyter provides it
c.ServerApp.tornado_settings.update({"websocket_max_message_size": 300_000_000})
