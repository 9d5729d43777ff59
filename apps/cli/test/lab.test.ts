import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { expect, it, onTestFinished } from 'vitest';
import { CLI_PATH } from './run-cli.js';
import { runInProcess } from './run-in-process.js';

it('serves the lab and nothing else, names a port in use, and ends well on Ctrl-C', async () => {
  const child = spawn(process.execPath, [CLI_PATH, 'lab', '--port', '0']);
  onTestFinished(() => child.kill());
  const [url] = await once(createInterface(child.stdout), 'line');
  const { hostname, port } = new URL(url);
  expect(hostname).toBe('127.0.0.1');
  const ask = async (options) => {
    const [response] = await once(request({ hostname, port, ...options }).end(), 'response');
    return {
      status: response.statusCode,
      type: response.headers['content-type'],
      body: await text(response),
    };
  };

  const page = await ask({ path: '/?a=1', headers: { host: 'localhost:9000' } });
  expect(page.body).toContain('Content-Security-Policy');
  const script = await ask({ path: /src="\.(.*?)"/.exec(page.body)[1] });
  expect(script).toMatchObject({ status: 200, type: expect.stringContaining('javascript') });

  for (const path of [
    '/../package.json',
    '/%2e%2e/package.json',
    '/assets/..%2f..%2fpackage.json',
    '/assets',
    '/%',
  ]) {
    expect((await ask({ path })).status, path).toBe(404);
  }
  for (const host of ['example.test', `127.0.0.1.example.test:${port}`]) {
    expect((await ask({ headers: { host } })).status, host).toBe(403);
  }
  expect((await ask({ method: 'POST' })).status).toBe(405);

  expect(await runInProcess('.', `lab --port ${port}`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`port ${port} is in use`),
  });
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([0, null]);
});
