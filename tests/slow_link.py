"""A proxy on this machine, between the browser and the test's own JupyterLab, that can misbehave."""

import queue
import socket
import threading
import time
from contextlib import suppress
from urllib.parse import urlsplit


class SlowLink:
    def __init__(self, address):
        self.delay = 0  # seconds, each way
        self.losing = None  # "requests" or "replies" vanish, as when a cable is pulled
        self._target = "127.0.0.1", urlsplit(address).port
        self._open = []
        self._down = False
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.address = f"http://127.0.0.1:{self._listener.getsockname()[1]}/"
        threading.Thread(target=self._accept, daemon=True).start()

    def drop(self):
        """End every connection, and refuse new ones until `restore`."""
        self._down = True
        while self._open:
            with suppress(OSError), self._open.pop() as end:
                end.shutdown(socket.SHUT_RDWR)

    def restore(self):
        self.losing = None
        self._down = False

    def close(self):
        self.drop()
        self._listener.close()

    def _accept(self):
        with suppress(OSError):
            while True:
                browser, _ = self._listener.accept()
                if self._down:
                    browser.close()
                    continue
                server = socket.create_connection(self._target)
                self._open += [browser, server]
                for end in browser, server:
                    end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                for way in (browser, server, "requests"), (server, browser, "replies"):
                    threading.Thread(target=self._carry, args=way, daemon=True).start()

    def _carry(self, source, sink, kind):
        """Every piece of data is late by the same time, however many are on their way."""
        on_the_way = queue.SimpleQueue()
        threading.Thread(target=self._deliver, args=(on_the_way, sink, kind), daemon=True).start()
        with suppress(OSError):
            while data := source.recv(1 << 20):
                on_the_way.put((time.monotonic() + self.delay, data))
        on_the_way.put(None)

    def _deliver(self, on_the_way, sink, kind):
        with suppress(OSError):
            for due, data in iter(on_the_way.get, None):
                time.sleep(max(due - time.monotonic(), 0))
                if self.losing != kind:
                    sink.sendall(data)
            sink.shutdown(socket.SHUT_WR)
