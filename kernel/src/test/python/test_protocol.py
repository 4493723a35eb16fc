"""Drives the installed kernel "beltrami" through jupyter_client, over sockets on loopback."""

import time
import unittest

from jupyter_client.manager import start_new_kernel

TIMEOUT = 60


class ProtocolTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.manager, cls.client = start_new_kernel(kernel_name="beltrami", startup_timeout=TIMEOUT)

    @classmethod
    def tearDownClass(cls):
        cls.client.stop_channels()
        cls.manager.shutdown_kernel(now=True)

    def reply(self, request):
        while True:
            message = self.client.get_shell_msg(timeout=TIMEOUT)
            if message["parent_header"]["msg_id"] == request:
                return message["content"]

    def outputs(self, request, until=lambda message: message["content"].get("execution_state") == "idle"):
        messages = []
        while not (messages and until(messages[-1])):
            message = self.client.get_iopub_msg(timeout=TIMEOUT)
            if message["parent_header"].get("msg_id") == request:
                messages.append(message)
        return messages

    def execute(self, code, **options):
        request = self.client.execute(code, **options)
        outputs = self.outputs(request)
        return self.reply(request), outputs

    def value(self, code):
        reply, outputs = self.execute(code)
        self.assertEqual(reply["status"], "ok", reply)
        [result] = [message for message in outputs if message["msg_type"] == "execute_result"]
        return result["content"]["data"]["text/plain"]

    def test_kernel_info(self):
        info = self.reply(self.client.kernel_info())
        self.assertEqual((info["status"], info["language_info"]["name"]), ("ok", "java"))

    def test_all_printed_text_arrives_in_order(self):
        _, outputs = self.execute('for (int i = 0; i < 20000; i++) System.out.println("κ" + i);')
        text = "".join(message["content"]["text"] for message in outputs if message["msg_type"] == "stream")
        self.assertEqual(text, "".join(f"κ{i}\n" for i in range(20000)))

    def test_figures_are_shown_inline(self):
        _, outputs = self.execute("display(Plot.surface(Sphere.of(2)));")
        [shown] = [message["content"] for message in outputs if message["msg_type"] == "display_data"]
        self.assertTrue(shown["data"]["image/png"].startswith("iVBORw0KGgo"))

    def test_an_error_aborts_the_cells_behind_it(self):
        self.execute("int reached = 0;")
        failing = self.client.execute("Thread.sleep(300); throw new StackOverflowError();")
        behind = self.client.execute("reached = 1;")
        self.assertEqual(self.reply(failing)["ename"], "StackOverflowError")
        self.assertEqual(self.reply(behind)["status"], "aborted")
        time.sleep(0.5)
        self.assertEqual(self.value("reached"), "0")

    def test_silent_cells_show_nothing_and_expressions_are_answered(self):
        before, _ = self.execute("1")
        reply, outputs = self.execute('System.out.println("hush")', silent=True, user_expressions={"sum": "1 + 2"})
        self.assertEqual({message["msg_type"] for message in outputs}, {"status"})
        self.assertEqual(reply["execution_count"], before["execution_count"])
        self.assertEqual(reply["user_expressions"]["sum"]["data"]["text/plain"], "3")

    def test_interrupts_stop_a_cell_and_keep_the_variables(self):
        self.execute("int kept = 7;")
        for work in ["while (true) {}", "Mesh.icosphere(7).spectrum(600);"]:
            request = self.client.execute('System.out.println("started"); ' + work, stop_on_error=False)
            self.outputs(request, until=lambda message: message["msg_type"] == "stream")
            time.sleep(2)
            self.manager.interrupt_kernel()
            self.assertEqual(self.reply(request)["ename"], "Interrupted")
        self.assertEqual(self.value("kept"), "7")

    def test_completion_counts_code_points(self):
        code = 'var s = "😀"; Matern.o'
        reply = self.reply(self.client.complete(code))
        self.assertEqual((reply["matches"], reply["cursor_start"]), (["on("], len(code) - 1))

    def test_is_complete(self):
        self.assertEqual(self.reply(self.client.is_complete("int a = 1; a + 1"))["status"], "complete")
        self.assertEqual(self.reply(self.client.is_complete("int a = 1; if (a > 0) {"))["status"], "incomplete")

    def test_shutdown_ends_the_process_despite_a_cells_threads(self):
        manager, client = start_new_kernel(kernel_name="beltrami", startup_timeout=TIMEOUT)
        self.addCleanup(manager.shutdown_kernel, now=True)
        self.addCleanup(client.stop_channels)
        code = "java.util.concurrent.Executors.newFixedThreadPool(1).execute(() -> {});"
        self.assertEqual(client.execute(code, reply=True, timeout=TIMEOUT)["content"]["status"], "ok")
        self.assertEqual(client.shutdown(reply=True, timeout=TIMEOUT)["content"]["status"], "ok")
        self.assertEqual(manager.provisioner.process.wait(TIMEOUT), 0)


if __name__ == "__main__":
    unittest.main()
