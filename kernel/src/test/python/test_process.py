"""The kernel's process starts only when it should, and ends when it should."""

import json
import select
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

import zmq
from jupyter_client.kernelspec import get_kernel_spec
from jupyter_client.manager import KernelManager, start_new_kernel
from kernel_case import TIMEOUT, KernelCase

ARGV = get_kernel_spec("beltrami").argv


class ProcessTest(unittest.TestCase):
    def test_the_kernelspec_has_absolute_paths_and_asks_for_messages(self):
        self.assertTrue(Path(ARGV[0]).is_absolute())
        self.assertEqual([word for word in ARGV if "{" in word], ["{connection_file}"])
        self.assertEqual(get_kernel_spec("beltrami").interrupt_mode, "message")

    def test_a_connection_that_cannot_serve_is_refused_with_the_reason(self):
        usual = {"ip": "127.0.0.1", "transport": "tcp", "key": "k", "signature_scheme": "hmac-sha256"}
        # The second is refused before any socket is opened, and its name is one that cannot resolve.
        for change, reason in [({"transport": "ipc"}, "--transport=tcp"), ({"key": "", "ip": "elsewhere.invalid"}, "has no key")]:
            with self.subTest(reason), tempfile.NamedTemporaryFile("w") as file:
                json.dump({**usual, **change}, file)
                file.flush()
                result = subprocess.run([*ARGV[:-1], file.name], capture_output=True, text=True, timeout=TIMEOUT)
                self.assertEqual(result.returncode, 1)
                self.assertIn(reason, result.stderr)

    def test_shutdown_ends_the_process_despite_a_cells_threads_and_hooks(self):
        manager, client = start_new_kernel(kernel_name="beltrami", startup_timeout=TIMEOUT)
        self.addCleanup(manager.shutdown_kernel, now=True)
        self.addCleanup(client.stop_channels)
        code = """java.util.concurrent.Executors.newFixedThreadPool(1).execute(() -> {});
            Runtime.getRuntime().addShutdownHook(new Thread(new java.util.concurrent.Semaphore(0)::acquireUninterruptibly));"""
        self.assertEqual(client.execute(code, reply=True, timeout=TIMEOUT)["content"]["status"], "ok")
        self.assertEqual(client.shutdown(reply=True, timeout=TIMEOUT)["content"]["status"], "ok")
        self.assertEqual(manager.provisioner.process.wait(TIMEOUT), 0)

    def test_the_kernel_ends_with_its_parent(self):
        script = "import os, jupyter_client.manager as m; kept = m.start_new_kernel(kernel_name='beltrami'); os._exit(0)"
        with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as parent:
            self.assertEqual(parent.wait(TIMEOUT), 0)
            # The kernel shares the pipe, which closes when the last of them has ended.
            self.assertTrue(select.select([parent.stdout], [], [], TIMEOUT)[0])
            self.assertEqual(parent.stdout.read1(), b"")


class MemoryTest(KernelCase):
    @classmethod
    def setUpClass(cls):
        cls.manager = KernelManager(kernel_name="beltrami")
        cls.manager.kernel_spec.argv.insert(ARGV.index("-cp"), "-Xmx256m")
        cls.manager.start_kernel()
        cls.client = cls.manager.client()
        cls.client.start_channels()
        cls.client.wait_for_ready(TIMEOUT)

    def test_running_out_is_an_error_that_says_how_to_raise_the_limit(self):
        heart = zmq.Context.instance().socket(zmq.DEALER)
        self.addCleanup(heart.close, linger=0)
        heart.connect(f"tcp://127.0.0.1:{self.manager.hb_port}")
        replies = zmq.Poller()
        replies.register(self.client.shell_channel.socket, zmq.POLLIN)
        self.execute("int kept = 7;")
        for code in ["new double[1 << 28]", "while (true) hoard.add(new long[1000]);", "while (true) hoard.add(new long[10]);"]:
            request = self.client.execute("var hoard = new LinkedList<long[]>();" + code)
            # The sockets' threads are kept busy, and so need memory when there is none.
            deadline = time.monotonic() + TIMEOUT
            while not replies.poll(20) and time.monotonic() < deadline:
                heart.send_multipart([b"", b"beat"])
            reply = self.reply(request)
            self.assertEqual(reply["ename"], "OutOfMemoryError")
            self.assertRegex(reply["traceback"][0], r"2\d\d MB.*BELTRAMI_JAVA_OPTS=-Xmx")
            self.assertEqual(self.value("hoard = null; kept"), "7")


if __name__ == "__main__":
    unittest.main()
