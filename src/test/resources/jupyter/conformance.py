"""Runs jupyter_kernel_test on the kernel."""

import unittest
from unittest import mock

import jupyter_kernel_test


class Lieavg(jupyter_kernel_test.KernelTests):
    kernel_name = "lieavg"
    language_name = "java"
    file_extension = ".jsh"
    code_hello_world = 'System.out.println("hello, world");'
    code_stderr = 'System.err.println("oops");'
    code_generate_error = "throw new IllegalStateException();"
    completion_samples = [{"text": "updateDisp", "matches": {"updateDisplay("}}]
    complete_code_samples = ["1", "int x = 1;", "%jars lib"]
    incomplete_code_samples = ["for (int i = 0; i < 3; i++) {", "%%ode\nx'=-x"]
    invalid_code_samples = ["int x = (1];"]
    code_execute_result = [{"code": "6 * 7", "result": "42"}]
    code_display_data = [{"code": 'display("<b>x</b>", "text/html");', "mime": "text/html"}]
    code_history_pattern = "6?*"
    supported_history_operations = ("tail", "range", "search")
    code_inspect_sample = "InputException"

    def execute_helper(self, *args, **kwargs):
        """The suite allows 0.1 seconds between messages, which a busy machine can exceed."""
        channel = self.kc.iopub_channel
        receive = channel.get_msg

        def patiently(timeout):
            return receive(timeout=max(timeout, jupyter_kernel_test.TIMEOUT))

        with mock.patch.object(channel, "get_msg", patiently):
            return super().execute_helper(*args, **kwargs)


# Its limit of 15 seconds includes starting Java, on a machine that may be busy.
jupyter_kernel_test.TIMEOUT = 180
unittest.main()
