import { readdirSync, readFileSync, statSync } from 'node:fs';
import { createServer, type IncomingMessage, type Server } from 'node:http';
import { extname, join, sep } from 'node:path';

interface Answer {
  readonly status: number;
  readonly type: string;
  readonly body: Buffer | string;
}

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain; charset=utf-8',
};

/** The page carries its own content policy, but for the one part that only a header can set. */
const HEADERS = {
  allow: 'GET, HEAD',
  'cache-control': 'no-cache',
  'content-security-policy': "frame-ancestors 'none'",
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
};

/** Another name here means that some site has pointed its own at this machine. A tunnel may change the port. */
const OWN_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/i;

/** Every file of a folder, by the path of its address. */
function readSite(folder: string): Map<string, Answer> {
  const site = new Map<string, Answer>();
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    if (!statSync(join(folder, name)).isFile()) continue;
    const type = TYPES[extname(name)] ?? 'application/octet-stream';
    site.set(`/${name.replaceAll(sep, '/')}`, {
      status: 200,
      type,
      body: readFileSync(join(folder, name)),
    });
  }
  return site;
}

function answer({ method, url = '', headers }: IncomingMessage, site: Map<string, Answer>): Answer {
  const refusal = (status: number, text: string): Answer => ({
    status,
    type: TYPES['.txt'],
    body: `${text}\n`,
  });
  if (!OWN_HOST.test(headers.host ?? ''))
    return refusal(403, 'The lab answers only as 127.0.0.1 or localhost.');
  if (method !== 'GET' && method !== 'HEAD') return refusal(405, 'The lab takes nothing in.');
  const [path] = url.split('?');
  return site.get(path === '/' ? '/index.html' : path) ?? refusal(404, 'The lab has no such file.');
}

/** Serves a folder as it is now. A request is looked up among its files, and never reaches the disk. */
export function createSiteServer(folder: string): Server {
  const site = readSite(folder);
  return createServer((request, response) => {
    const { status, type, body } = answer(request, site);
    response.writeHead(status, { ...HEADERS, 'content-type': type }).end(body);
  });
}
