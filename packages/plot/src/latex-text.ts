/** Characters that LaTeX would obey, join into a ligature, or set as something else. */
const TEXT_COMMANDS: Readonly<Record<string, string>> = {
  '#': '\\#',
  $: '\\$',
  '%': '\\%',
  '&': '\\&',
  _: '\\_',
  '{': '\\{',
  '}': '\\}',
  '[': '{[}',
  ']': '{]}',
  '\\': '\\textbackslash{}',
  '^': '\\textasciicircum{}',
  '~': '\\textasciitilde{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  '"': '\\texttt{\\char34}',
  '`': '\\textasciigrave{}',
  '–': '\\textendash{}',
  '—': '\\textemdash{}',
  '‘': '\\textquoteleft{}',
  '’': '\\textquoteright{}',
  '“': '\\textquotedblleft{}',
  '”': '\\textquotedblright{}',
  '…': '\\dots{}',
  '°': '\\textdegree{}',
  '€': '\\texteuro{}',
  '£': '\\pounds{}',
  '§': '\\S{}',
  '©': '\\textcopyright{}',
  '\u00a0': '~',
  ...pairsOf('ß ss æ ae Æ AE œ oe Œ OE ø o Ø O ł l Ł L ı i', (name) => `\\${name}{}`),
  // The minus of mathematics would come in another font and size, and that of text may be a bitmap.
  '−': '\\textendash{}',
  ...pairsOf(
    `α alpha β beta γ gamma δ delta ε varepsilon ζ zeta η eta θ theta ι iota κ kappa λ lambda μ mu
    µ mu ν nu ξ xi π pi ρ rho σ sigma ς varsigma τ tau υ upsilon φ varphi χ chi ψ psi ω omega
    Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Φ Phi Ψ Psi Ω Omega ± pm × times · cdot
    ≤ leq ≥ geq ≠ neq ≈ approx ∞ infty → rightarrow ← leftarrow √ surd`,
    (name) => `\\ensuremath{\\${name}}`,
  ),
  ...pairsOf('⁰ 0 ¹ 1 ² 2 ³ 3 ⁴ 4 ⁵ 5 ⁶ 6 ⁷ 7 ⁸ 8 ⁹ 9 ⁻ -', (sign) => `\\ensuremath{{}^{${sign}}}`),
  ...pairsOf('₀ 0 ₁ 1 ₂ 2 ₃ 3 ₄ 4 ₅ 5 ₆ 6 ₇ 7 ₈ 8 ₉ 9 ₋ -', (sign) => `\\ensuremath{{}_{${sign}}}`),
};

/** The combining accents that every font encoding of LaTeX has. */
const ACCENTS = pairsOf(
  '\u0300 ` \u0301 \' \u0302 ^ \u0303 ~ \u0304 = \u0306 u \u0307 . \u0308 " \u030a r \u030b H \u030c v \u0327 c',
  (name) => `\\${name}`,
);

function pairsOf(words: string, command: (name: string) => string): Record<string, string> {
  const found = [...words.matchAll(/(\S+)\s+(\S+)/g)];
  return Object.fromEntries(found.map(([, character, name]) => [character, command(name)]));
}

/**
 * LaTeX source that prints `text` as it stands. A character that pdfLaTeX has no command for is
 * left to XeLaTeX or LuaLaTeX and the document's font; pdfLaTeX prints its code, as [U+65E5].
 */
export function toLatexText(text: string, onForeign?: (character: string) => void): string {
  const characters = [...toPrintable(text).normalize('NFC')];
  const pieces = characters.map((character, index) => {
    if (Object.hasOwn(TEXT_COMMANDS, character)) return TEXT_COMMANDS[character];
    // -- and '' are ligatures, and so is ,, in some encodings.
    if (/[-',]/.test(character) && characters[index + 1] === character) return `${character}{}`;
    if (character <= '~') return character;
    const [letter, accent, ...more] = character.normalize('NFD');
    if (/[a-z]/i.test(letter) && Object.hasOwn(ACCENTS, accent) && more.length === 0) {
      return `${ACCENTS[accent]}{${letter}}`;
    }
    onForeign?.(character);
    const code = (character.codePointAt(0) as number).toString(16).toUpperCase().padStart(4, '0');
    return `\\ifdefined\\Umathcode ${character}\\else{[U+${code}]}\\fi{}`;
  });
  return pieces.join('');
}

/** On one line, with no control characters. */
export function toPrintable(text: string): string {
  return text.replace(/[^\S\u00a0]+/g, ' ').replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '?');
}
