// Sets Selora's figures in a two-column IEEE page, and measures them there.
// Usage, after a build: node tools/check-print.mjs [FOLDER], which keeps page.pdf and grey images.
// It needs pdflatex with pgfplots, IEEEtran and Times, and poppler.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { printCheck } from './print.mjs';
import { CLI_PATH } from './workspace.mjs';

const MIN_TEXT_PT = 8;
/** TeX's points are 1/72.27 inch, and a PDF's 1/72. */
const TEX_PT_PER_PDF_PT = 72.27 / 72;
/** It must come out of every format as it went in. */
const AWKWARD = '50% & $x$ {a} \\relax #1 <b>';

const FIGURES = [
  ['rates', 'figure', 'rates.json'],
  ['needed', 'figure', 'needed.json', '--x', 'overlap', '--legend-text', AWKWARD],
  ['wide', 'figure*', 'rates.json', '--x', 'ebn0', '--size', 'ieee-2col', '--legend', 'right'],
];

const kept = process.argv[2];
const folder = kept ?? mkdtempSync(join(tmpdir(), 'selora-print-'));
mkdirSync(folder, { recursive: true });

/**
 * @param {string} program
 * @param {string[]} args
 * @returns {string} What it printed.
 */
function run(program, ...args) {
  return execFileSync(program, args, { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
}

/** @param {string[]} args */
function selora(...args) {
  run(process.execPath, CLI_PATH, ...args);
}

const study = ['simulate', '--detector', 'sic,search', '--min-errors', '20', '--threads', '1'];
selora(...study, ...'--overlap 3,6 --snr -11:1:-6 --max-frames 300 -o rates.json'.split(' '));
selora(...study, '--overlap', '2:6', '--target-ser', '1e-2', '-o', 'needed.json');

const floats = FIGURES.flatMap(([name, kind, ...args]) => {
  for (const format of ['pdf', 'tex']) selora('plot', ...args, '-o', `${name}.${format}`);
  const bodies = [`\\includegraphics[width=\\linewidth]{${name}.pdf}`, `\\input{${name}.tex}`];
  return bodies.map((body) => `\\begin{${kind}}[p]\\centering${body}\\end{${kind}}`);
});
writeFileSync(
  join(folder, 'page.tex'),
  [
    '\\documentclass[journal]{IEEEtran}',
    '\\usepackage{graphicx,pgfplots}\\pgfplotsset{compat=1.16}\\pagestyle{empty}',
    '\\begin{document}',
    ...floats,
    '\\end{document}',
  ].join('\n'),
);
run('pdflatex', '-halt-on-error', '-interaction=nonstopmode', 'page.tex');

printCheck(
  !readFileSync(join(folder, 'page.log'), 'latin1').includes('Overfull'),
  'every figure fits',
);

// Cairo writes each text's whole scaling, with that of \includegraphics, as one matrix.
const matrices = run('pdftocairo', '-ps', '-noshrink', '-origpagesizes', 'page.pdf', '-').matchAll(
  /^(\S+) (\S+) \S+ \S+ \S+ \S+ Tm$/gm,
);
const sizesPt = [...matrices].map(
  ([, a, b]) => Math.hypot(Number(a), Number(b)) * TEX_PT_PER_PDF_PT,
);
const [least, most] = [Math.min(...sizesPt), Math.max(...sizesPt)].map((pt) => pt.toFixed(2));
printCheck(
  sizesPt.length > 0 && Number(least) >= MIN_TEXT_PT,
  `text is from ${least} to ${most} pt`,
);

const fonts = run('pdffonts', 'page.pdf').trim().split('\n').slice(2);
const isEmbedded = (/** @type {string} */ line) => / yes +(yes|no) +(yes|no) /.test(line);
printCheck(
  fonts.every((line) => isEmbedded(line) && !line.includes('Type 3')),
  'fonts are embedded outlines',
);
printCheck(
  run('pdfimages', '-list', 'page.pdf').trim().split('\n').length === 2,
  'nothing is a bitmap',
);
const text = run('pdftotext', '-raw', 'page.pdf', '-').replace(/\s/g, '');
printCheck(
  text.split(AWKWARD.replace(/\s/g, '')).length === 3,
  "the user's text is as typed, in both",
);

if (kept) run('pdftoppm', '-gray', '-r', '110', '-png', 'page.pdf', 'grey');
else rmSync(folder, { recursive: true });
