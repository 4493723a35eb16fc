"""The kernel keeps the messaging protocol, where its base library does not."""

import json
import os
import unittest
from datetime import datetime, timezone

import zmq
from jupyter_client.session import Session
from kernel_case import TIMEOUT, KernelCase, of_type, printed


class ProtocolTest(KernelCase):
    launch = {"env": {**os.environ, "LC_ALL": "C"}}

    def connect(self, kind, port):
        socket = zmq.Context.instance().socket(kind)
        socket.linger, socket.rcvtimeo = 0, 1000 * TIMEOUT
        socket.connect(f"tcp://127.0.0.1:{port}")
        self.addCleanup(socket.close)
        return socket

    def test_replies_have_a_status(self):
        info = self.reply(self.client.kernel_info())
        self.assertEqual((info["status"], info["language_info"]["name"]), ("ok", "java"))
        self.assertNotIn(None, info["language_info"].values())
        self.assertEqual(self.reply(self.client.comm_info()), {"status": "ok", "comms": {}})
        for kind in ["interrupt_request", "kernel_info_request"]:
            self.client.control_channel.send(self.client.session.msg(kind, {}))
            self.assertEqual(self.client.get_control_msg(timeout=TIMEOUT)["content"]["status"], "ok")

    def test_headers_are_the_kernels_own_and_have_the_time(self):
        before = datetime.now(timezone.utc)
        _, outputs = self.execute("1")
        after = datetime.now(timezone.utc)
        for message in outputs:
            self.assertNotEqual(message["header"]["session"], self.client.session.session)
            self.assertTrue(before <= message["header"]["date"] <= after)
        self.assertEqual(len({message["header"]["msg_id"] for message in outputs}), len(outputs))

    def test_a_damaged_or_repeated_message_is_dropped_and_the_next_is_answered(self):
        self.execute("int runs = 0;")
        session = Session(key=self.manager.session.key)
        shell = self.connect(zmq.DEALER, self.manager.shell_port)
        request = session.msg("execute_request", {"code": "runs++;"})
        good = session.serialize(request)
        wrong_key = Session(key=b"another").serialize(session.msg("execute_request", {"code": "runs += 10;"}))
        not_json = [b"{", b"{}", b"{}", b"{}"]
        for frames in [wrong_key, [b"no delimiter"], good[:4], [good[0], session.sign(not_json), *not_json], good, good]:
            shell.send_multipart(frames)
        bare = [json.dumps({"msg_id": "bare", "msg_type": "execute_request"}).encode(), b"{}", b"{}", b"{}"]
        shell.send_multipart([good[0], session.sign(bare), *bare])
        first, second = (shell.recv_multipart() for _ in range(2))
        self.assertEqual(json.loads(first[3])["msg_id"], request["header"]["msg_id"])
        self.assertEqual(json.loads(second[3])["msg_id"], "bare")
        self.assertIn("has no code", json.loads(second[5])["evalue"])
        self.assertEqual(self.value("runs"), "1")

    def test_a_client_that_reconnects_during_a_cell_gets_prompts_and_replies(self):
        session = Session(key=self.manager.session.key)

        def connect():
            """Returns once the kernel has greeted each socket."""
            sockets = []
            for port in [self.manager.shell_port, self.manager.stdin_port, self.manager.control_port]:
                socket = zmq.Context.instance().socket(zmq.DEALER)
                self.addCleanup(socket.close)
                socket.identity, socket.linger, socket.rcvtimeo = b"a tab", 0, 1000 * TIMEOUT
                with socket.get_monitor_socket(zmq.EVENT_HANDSHAKE_SUCCEEDED) as monitor:
                    socket.connect(f"tcp://127.0.0.1:{port}")
                    self.assertTrue(monitor.poll(1000 * TIMEOUT))
                    socket.disable_monitor()
                sockets.append(socket)
            return sockets

        def content(socket):
            return json.loads(socket.recv_multipart()[5])

        shell, _, control = connect()
        for socket in [shell, control]:
            session.send(socket, "kernel_info_request", {})
            content(socket)
        running = self.client.execute("System.in.read();", allow_stdin=True)
        self.client.get_stdin_msg(timeout=TIMEOUT)
        # The old sockets stay open, as they seem to the kernel after a network has failed.
        shell, stdin, control = connect()
        session.send(control, "kernel_info_request", {})
        self.assertEqual(content(control)["status"], "ok")
        session.send(shell, "execute_request", {"code": "System.in.read();", "allow_stdin": True})
        self.client.input("")
        self.assertEqual(self.reply(running)["status"], "ok")
        self.assertIn("prompt", content(stdin))
        session.send(stdin, "input_reply", {"value": "A"})
        self.assertEqual(content(shell)["status"], "ok")

    def test_an_unknown_comm_is_closed(self):
        message = self.client.session.msg("comm_open", {"comm_id": "c", "target_name": "widgets", "data": {}})
        self.client.shell_channel.send(message)
        [closed] = of_type(self.outputs(message["header"]["msg_id"]), "comm_close")
        self.assertEqual(closed["comm_id"], "c")

    def test_the_heart_beats_while_a_cell_runs(self):
        request = self.client.execute("System.in.read();", allow_stdin=True)
        self.client.get_stdin_msg(timeout=TIMEOUT)
        heart = self.connect(zmq.REQ, self.manager.hb_port)
        for beat in range(300):
            heart.send(b"%d" % beat)
            self.assertEqual(heart.recv(), b"%d" % beat)
        self.client.input("")
        self.assertEqual(self.reply(request)["status"], "ok")

    def test_all_printed_text_arrives_in_order(self):
        _, outputs = self.execute('for (int i = 0; i < 20000; i++) System.out.println("κ" + i);')
        self.assertEqual(printed(outputs), "".join(f"κ{i}\n" for i in range(20000)))
        _, outputs = self.execute("for (int i = 0; i < 2000; i++) { System.out.print(i); System.err.print(i); }")
        self.assertEqual(len(of_type(outputs, "stream")), 4000)

    def test_a_flush_inside_a_character_does_no_harm(self):
        code = 'for (byte part : "κ😀".getBytes("UTF-8")) { System.out.write(part); System.out.flush(); Thread.sleep(60); }'
        self.assertEqual(printed(self.execute(code)[1]), "κ😀")

    def test_a_thread_may_print_after_its_cell(self):
        request = self.client.execute(
            'new Timer().schedule(new TimerTask() { public void run() { System.out.print("late"); } }, 1500);'
        )
        self.outputs(request)
        self.assertEqual(printed(self.outputs(request, until=lambda message: message["msg_type"] == "stream")), "late")

    def test_figures_are_shown_inline(self):
        _, outputs = self.execute("display(Plot.surface(Sphere.of(2)));")
        self.assertTrue(of_type(outputs, "display_data")[-1]["data"]["image/png"].startswith("iVBORw0KGgo"))

    def test_json_may_hold_what_json_lacks(self):
        code = 'Display.text("").with("application/json", "{\\"x\\": " + 0.0 / 0 + ", \\"day\\": \\"" + java.time.LocalDate.of(2020, 1, 2) + "\\"}")'
        [result] = of_type(self.execute(code)[1], "execute_result")
        self.assertEqual(result["data"]["application/json"], {"x": "NaN", "day": "2020-01-02"})
        self.assertEqual(self.value("List.of(Double.NaN, java.time.LocalDate.of(2020, 1, 2))"), "[NaN, 2020-01-02]")

    def test_json_keeps_its_nulls(self):
        for value in [{"a": None, "b": [None, {"c": None}]}, None]:
            code = f'Display.text("").with("application/json", {json.dumps(json.dumps(value))})'
            [result] = of_type(self.execute(code)[1], "execute_result")
            self.assertEqual(result["data"]["application/json"], value)

    def test_an_error_aborts_the_cells_behind_it_and_no_others(self):
        self.execute("int reached = 0;")
        failing = self.client.execute("Thread.sleep(300); throw new StackOverflowError();")
        behind = self.client.execute("reached = 1;")
        failure = self.reply(failing)
        self.assertEqual(self.reply(behind), {"status": "aborted"})
        self.assertEqual(self.value("reached"), "0")
        self.assertEqual(failure["ename"], "StackOverflowError")
        self.assertNotIn("\x1b", "".join(failure["traceback"]), "colours suit only some themes")
        self.client.execute("Thread.sleep(300); throw new Error();", stop_on_error=False)
        self.assertEqual(self.value("reached + 2"), "2")

    def test_silent_cells_show_nothing_and_expressions_are_answered(self):
        before, _ = self.execute("1")
        asked = {"sum": "1 + 2", "bad": "absent"}
        reply, outputs = self.execute('System.out.println("hush")', silent=True, user_expressions=asked)
        self.assertEqual({message["msg_type"] for message in outputs}, {"status"})
        self.assertEqual(reply["user_expressions"]["sum"]["data"]["text/plain"], "3")
        self.assertEqual(reply["user_expressions"]["bad"]["status"], "error")
        unstored, _ = self.execute("2", store_history=False)
        self.assertEqual(unstored["execution_count"], before["execution_count"])
        history = self.reply(self.client.history(hist_access_type="tail", n=1, output=True))["history"]
        self.assertEqual(history, [[1, before["execution_count"], ["1", "1"]]])

    def test_system_exit_ends_only_the_cell(self):
        self.assertEqual(self.execute("int alive = 1; System.exit(3); alive = 0;")[0]["ename"], "SystemExit")
        self.assertEqual(self.value("alive"), "1")

    def test_standard_input_takes_long_lines_after_its_prompt(self):
        request = self.client.execute('System.out.print("Name? "); new Scanner(System.in, "UTF-8").nextLine()', allow_stdin=True)
        self.client.get_stdin_msg(timeout=TIMEOUT)
        self.assertEqual(printed(self.outputs(request, until=lambda message: message["msg_type"] == "stream")), "Name? ")
        self.client.input("κ😀" * 5000)
        self.assertEqual(of_type(self.outputs(request), "execute_result")[0]["data"]["text/plain"], "κ😀" * 5000)
        self.assertIn("takes no input", self.execute("System.in.read()", allow_stdin=False)[0]["evalue"])

    def test_cursors_count_code_points(self):
        code = 'var s = "😀😀"; Matern.o'
        reply = self.reply(self.client.complete(code))
        self.assertEqual((reply["matches"], reply["cursor_start"], reply["cursor_end"]), (["on("], len(code) - 1, len(code)))
        found = self.reply(self.client.inspect(code + "n(x)", len(code)))
        self.assertIn("Matern.on(Manifold manifold)", found["data"]["text/plain"])

    def test_progress_updates_one_display_and_leaves_it_empty(self):
        code = 'try (var bar = Progress.start("<Work>", 2)) { bar.advance(1); System.in.read(); }'
        request = self.client.execute(code, allow_stdin=True)
        self.client.get_stdin_msg(timeout=TIMEOUT)
        outputs = self.outputs(request, until=lambda message: message["msg_type"] == "update_display_data")
        self.client.input("")
        outputs += self.outputs(request)
        [bar] = of_type(outputs, "display_data")
        updates = of_type(outputs, "update_display_data")
        self.assertIn("&lt;Work&gt;: 1 of 2", bar["data"]["text/html"])
        self.assertEqual({update["transient"]["display_id"] for update in updates}, {bar["transient"]["display_id"]})
        self.assertEqual(updates[-1]["data"]["text/plain"], "")


if __name__ == "__main__":
    unittest.main()
