"""Jupyter's own test of kernels, with every sample that it offers."""

import unittest
from unittest import mock

import jupyter_kernel_test
from kernel_case import TIMEOUT

jupyter_kernel_test.TIMEOUT = TIMEOUT


class ConformanceTest(jupyter_kernel_test.KernelTests):
    kernel_name = "beltrami"
    language_name = "java"
    file_extension = ".jsh"
    code_hello_world = 'System.out.println("hello, world");'
    code_stderr = 'System.err.println("oops");'
    completion_samples = [{"text": "Matern.o", "matches": ["on("]}, {"text": "%ma", "matches": ["%maven"]}]
    complete_code_samples = ["1", "int a = 1; a + 1", "void f() {\n}", "%vars"]
    incomplete_code_samples = ["int a = 1; if (a > 0) {", "1 +", '"""\ntext']
    invalid_code_samples = ["f(]", '"open']
    code_page_something = "Matern?"
    code_generate_error = 'throw new IllegalStateException("no");'
    code_execute_result = [
        {"code": "6 * 7", "result": "42"},
        {"code": '"a" + "b"', "result": "ab"},
        {"code": "Matern.on(Sphere.of(2))", "mime": "text/markdown"},
    ]
    code_display_data = [{"code": "display(Plot.surface(Circle.unit()));", "mime": "image/png"}]
    code_history_pattern = "6 ?*7"
    supported_history_operations = ("tail", "range", "search")
    code_inspect_sample = "Matern"
    code_clear_output = "clearOutput();"

    def execute_helper(self, code, timeout=TIMEOUT, **options):
        # Jupyter's helper waits only 0.1 s for each output, which a busy machine can exceed.
        receive = self.kc.iopub_channel.get_msg
        with mock.patch.object(self.kc.iopub_channel, "get_msg", lambda **_: receive(timeout=timeout)):
            return super().execute_helper(code, timeout=timeout, **options)

    def history_helper(self, execute_first, timeout=TIMEOUT, **options):
        return super().history_helper(execute_first, timeout=timeout, **options)


if __name__ == "__main__":
    result = unittest.main(exit=False).result
    raise SystemExit(not result.wasSuccessful() or len(result.skipped) > 0)
