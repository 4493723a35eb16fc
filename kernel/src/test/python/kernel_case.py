"""What the tests of the installed kernel "beltrami" share. They reach it over sockets on loopback."""

import signal
import unittest

from jupyter_client.manager import start_new_kernel

TIMEOUT = 90

# A shell starts a background job with SIGINT ignored. Kernels would inherit that, and Java keeps it.
signal.signal(signal.SIGINT, signal.default_int_handler)


def is_idle(message):
    return message["content"].get("execution_state") == "idle"


def of_type(messages, kind):
    return [message["content"] for message in messages if message["msg_type"] == kind]


def printed(messages):
    return "".join(content["text"] for content in of_type(messages, "stream"))


class KernelCase(unittest.TestCase):
    """Has one kernel for all its tests."""

    launch = {}

    @classmethod
    def setUpClass(cls):
        cls.manager, cls.client = start_new_kernel(kernel_name="beltrami", startup_timeout=TIMEOUT, **cls.launch)

    @classmethod
    def tearDownClass(cls):
        cls.client.stop_channels()
        cls.manager.shutdown_kernel(now=True)

    def reply(self, request):
        while True:
            message = self.client.get_shell_msg(timeout=TIMEOUT)
            if message["parent_header"].get("msg_id") == request:
                return message["content"]

    def outputs(self, request, until=is_idle):
        messages = []
        while not (messages and until(messages[-1])):
            message = self.client.get_iopub_msg(timeout=TIMEOUT)
            if message["parent_header"].get("msg_id") == request:
                messages.append(message)
                self.assertTrue(until(message) or until is is_idle or not is_idle(message), messages)
        return messages

    def execute(self, code, **options):
        request = self.client.execute(code, **options)
        outputs = self.outputs(request)
        return self.reply(request), outputs

    def value(self, code):
        reply, outputs = self.execute(code)
        self.assertEqual(reply["status"], "ok", reply)
        [result] = of_type(outputs, "execute_result")
        return result["data"]["text/plain"]
