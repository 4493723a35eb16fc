"""Any cell can be stopped, and the variables survive. scripts/bench says how fast."""

import os
import signal
import tempfile
import time
import unittest

from kernel_case import TIMEOUT, KernelCase, printed


class InterruptTest(KernelCase):
    cache = tempfile.TemporaryDirectory()
    launch = {"env": {**os.environ, "BELTRAMI_CACHE": cache.name}}

    def setUp(self):
        self.execute("long kept = 7;")

    def tearDown(self):
        self.assertEqual(self.value("kept"), "7")

    def stop(self, code, shown="started", interrupt=None):
        """Interrupts the code once it has shown some text. Returns what the error says."""
        request = self.client.execute(code)
        self.outputs(request, until=lambda message: message["msg_type"] != "execute_input" and shown in str(message["content"]))
        time.sleep(0.2)
        (interrupt or self.manager.interrupt_kernel)()
        reply = self.reply(request)
        self.assertEqual((reply["status"], reply["ename"]), ("error", "Interrupted"))
        return reply["evalue"]

    def test_the_cells_own_loops(self):
        for loop in [
            "while (true) {}",
            "while (true) try { Thread.sleep(1000); } catch (Throwable ignored) {}",
            "while (true) System.out.print(1);",
            "LongStream.range(0, Long.MAX_VALUE).parallel().map(n -> n % 3).sum();",
        ]:
            with self.subTest(loop):
                self.stop('{ System.out.print("started"); ' + loop + "}")
        self.assertEqual(self.value("java.util.concurrent.ForkJoinPool.commonPool().awaitQuiescence(60, java.util.concurrent.TimeUnit.SECONDS)"), "true")

    def test_showing_a_value(self):
        self.stop('new Object() { public String toString() { System.out.print("started"); while (true) {} } }')

    def test_a_librarys_loop_cannot_assign_its_result_later(self):
        self.execute("Thread worker; var gate = new java.util.concurrent.Semaphore(0);")
        self.execute('long slow() { worker = Thread.currentThread(); System.out.print("started"); gate.acquireUninterruptibly(); return 0; }')
        self.stop("long kept = slow();")
        self.execute("gate.release(); worker.join();")

    def test_a_fit_and_an_eigensolve_end_for_good(self):
        self.execute("Thread worker; var x = Sphere.of(2).randomPoints(2500, 1);")
        self.stop("{ worker = Thread.currentThread(); Gp.prior(Matern.on(x.manifold())).restarts(50).fit(x, x.column(2)); }", shown="Fitting")
        self.assertEqual(self.value("worker.join(30000); worker.isAlive()"), "false")
        self.stop("{ worker = Thread.currentThread(); Mesh.icosphere(6).spectrum(1000); }", shown="Eigenpairs")
        self.assertEqual(self.value("worker.join(30000); worker.isAlive()"), "false")
        self.assertEqual(os.listdir(self.cache.name), [])
        self.assertEqual(self.value("Math.round(Mesh.icosphere(4).spectrum(9).eigenvalues()[8])"), "6")

    def test_a_script_and_its_children(self):
        request = self.client.execute("%%bash\nsleep 600 & echo $!; wait")
        child = printed(self.outputs(request, until=lambda message: message["msg_type"] == "stream")).strip()
        self.manager.interrupt_kernel()
        self.assertEqual(self.reply(request)["ename"], "Interrupted")
        self.assertEqual(self.value(f"ProcessHandle.of({child}).flatMap(process -> process.info().command()).isPresent()"), "false")

    def test_a_prompt(self):
        for answer in [self.manager.interrupt_kernel, lambda: self.client.input("A")]:
            request = self.client.execute("int typed = System.in.read();", allow_stdin=True)
            self.client.get_stdin_msg(timeout=TIMEOUT)
            answer()
            self.reply(request)
        self.assertEqual(self.value("typed"), "65")

    def test_by_a_signal(self):
        self.stop('System.out.print("started"); while (true) {}', interrupt=lambda: self.manager.signal_kernel(signal.SIGINT))


if __name__ == "__main__":
    unittest.main()
