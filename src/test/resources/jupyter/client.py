"""Jupyter's own client, driven by KernelClient.java: a JSON request a line in, an answer out."""

import json
import sys
import time

from jupyter_client.manager import KernelManager
from jupyter_client.session import Session

PATIENCE = 90

manager = KernelManager(kernel_name="lieavg", transport=sys.argv[1])
manager.start_kernel(stdout=sys.stderr)
client = manager.client()


def answering(receive, message_id):
    while True:
        message = receive(timeout=PATIENCE)
        if message["parent_header"].get("msg_id") == message_id:
            return message


def send(type, content):
    message = client.session.msg(type, content)
    client.shell_channel.send(message)
    return message["header"]["msg_id"]


def collect(message_id, on_stream=None):
    """The reply to a request and all that was published for it."""
    outputs = []
    while True:
        message = answering(client.get_iopub_msg, message_id)
        kind, content = message["msg_type"], message["content"]
        if kind == "status" and content["execution_state"] == "idle":
            break
        if kind != "status":
            outputs.append({"type": kind, **content})
        if kind == "stream" and on_stream:
            on_stream()
            on_stream = None
    return {"reply": answering(client.get_shell_msg, message_id)["content"], "outputs": outputs}


def requests(type, contents):
    """Sends them all at once, as Run All does."""
    return [collect(sent) for sent in [send(type, content) for content in contents]]


def interrupted(content, delay):
    """Interrupts a cell some seconds after it first prints."""

    def interrupt():
        time.sleep(delay)
        manager.interrupt_kernel()

    return collect(send("execute_request", content), interrupt)


def typed(content, line):
    """Answers a cell that prints a prompt and then reads."""

    def answer():
        client.get_stdin_msg(timeout=PATIENCE)
        client.input(line)

    return collect(send("execute_request", content), answer)


def envelopes(type, content, channel):
    """The whole messages for one request, with their headers."""
    request = client.session.msg(type, content)
    request["header"]["extra"] = "kept"
    getattr(client, channel + "_channel").send(request)
    message_id = request["header"]["msg_id"]
    messages = []
    while not messages or messages[-1]["content"].get("execution_state") != "idle":
        messages.append(answering(client.get_iopub_msg, message_id))
    if type.endswith("_request"):
        messages.append(answering(getattr(client, f"get_{channel}_msg"), message_id))
    return json.loads(json.dumps(messages, default=lambda date: date.isoformat()))


def restarted():
    manager.restart_kernel()
    client.wait_for_ready(timeout=PATIENCE)
    return {}


def wrongly_signed(content):
    other = Session(key=b"not the kernel's key")
    other.send(client.shell_channel.socket, "execute_request", content)
    other.send(client.control_channel.socket, "shutdown_request", {"restart": False})
    return {}


try:
    client.start_channels()
    client.wait_for_ready(timeout=PATIENCE)
    for line in sys.stdin:
        request = json.loads(line)
        print(json.dumps(globals()[request.pop("do")](**request)), flush=True)
finally:
    client.stop_channels()
    manager.shutdown_kernel()
