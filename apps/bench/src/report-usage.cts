// Preloaded into a measured Node process: it reports the process's own usage on descriptor 3.
import fs = require('node:fs');
import threads = require('node:worker_threads');

const STATUS = '/proc/self/status';

process.on('exit', () => {
  // Worker threads load this too.
  if (!threads.isMainThread) return;
  const usage = process.resourceUsage();
  // On Linux, maxRSS starts from the size of the process that forked this one. VmHWM does not.
  const own = fs.existsSync(STATUS) && /VmHWM:\s*(\d+)/.exec(fs.readFileSync(STATUS, 'utf8'));
  fs.writeSync(3, JSON.stringify({ ...usage, maxRSS: own ? Number(own[1]) : usage.maxRSS }));
});
