// Drives the kernel with JupyterLab's own client. Usage: node services.js SERVER_URL TOKEN

const assert = require('node:assert/strict');
const { KernelManager, ServerConnection } = require('@jupyterlab/services');

const [baseUrl, token] = process.argv.slice(2);

async function run(kernel, code, onOutput = () => {}, onInput = () => {}) {
  const future = kernel.requestExecute({ code, allow_stdin: true });
  const outputs = {};
  future.onIOPub = message => {
    outputs[message.header.msg_type] = message.content;
    onOutput(message.header.msg_type);
  };
  future.onStdin = onInput;
  return { reply: (await future.done).content, outputs };
}

async function main() {
  const serverSettings = ServerConnection.makeSettings({
    baseUrl,
    wsUrl: baseUrl.replace('http', 'ws'),
    token,
    appendToken: true,
    WebSocket: require('ws'),
  });
  const kernel = await new KernelManager({ serverSettings }).startNew({ name: 'beltrami' });
  const value = async code => (await run(kernel, code)).outputs.execute_result.data['text/plain'];
  assert.equal((await kernel.info).implementation, 'beltrami');
  assert.equal(await value('int kept = 6; kept * 7'), '42');

  const figure = await run(kernel, 'System.out.print("κ"); display(Plot.surface(Sphere.of(2)));');
  assert.equal(figure.outputs.stream.text, 'κ');
  assert.match(figure.outputs.display_data.data['image/png'], /^iVBOR/);
  assert.equal((await run(kernel, '1 / (kept - 6)')).outputs.error.ename, 'ArithmeticException');

  assert.deepEqual((await kernel.requestComplete({ code: 'kep', cursor_pos: 3 })).content.matches, ['kept']);
  const help = await kernel.requestInspect({ code: 'Matern', cursor_pos: 3, detail_level: 0 });
  assert.match(help.content.data['text/plain'], /Matérn/);
  assert.equal((await kernel.requestIsComplete({ code: 'f(' })).content.status, 'incomplete');
  assert.equal((await kernel.requestHistory({ hist_access_type: 'tail', n: 2, output: false, raw: true })).content.history.length, 2);

  const answer = prompt => kernel.sendInputReply({ status: 'ok', value: 'typed' }, prompt.header);
  const read = await run(kernel, 'new Scanner(System.in).nextLine()', undefined, answer);
  assert.equal(read.outputs.execute_result.data['text/plain'], 'typed');

  const loop = await run(kernel, 'System.out.print(1); while (true) {}', type => type === 'stream' && kernel.interrupt());
  assert.equal(loop.reply.ename, 'Interrupted');
  assert.equal(await value('kept'), '6');

  await kernel.restart();
  assert.equal((await run(kernel, 'kept')).reply.ename, 'CompileError');
  await kernel.shutdown();
}

// Should the client wait for something that never comes, Node may run out of work and end quietly.
process.exitCode = 1;
main().then(
  () => process.exit(0),
  error => {
    console.error(error);
    process.exit(1);
  },
);
