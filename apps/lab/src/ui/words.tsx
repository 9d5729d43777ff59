/** Text that breaks between words only, and not after the dashes of a flag. */
export function Words({ text }: { text: string }) {
  return text.split(/( )/).map((word, i) =>
    word.startsWith('-') ? (
      <span key={`${i}`} class="whole">
        {word}
      </span>
    ) : (
      word
    ),
  );
}
