// Preloaded into a measured Node process: it reports the process's own usage on descriptor 3.
import fs = require('node:fs');

process.on('exit', () => fs.writeSync(3, JSON.stringify(process.resourceUsage())));
