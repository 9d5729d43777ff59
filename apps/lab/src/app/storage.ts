type StorageName = 'localStorage' | 'sessionStorage';

/** Text that the browser keeps, if it will: storage may be turned off, or full. */
export function stored(storage: StorageName, name: string) {
  const key = `selora-lab-${name}`;
  return {
    read(): string | undefined {
      try {
        return window[storage].getItem(key) ?? undefined;
      } catch {
        return undefined;
      }
    },
    /** Gives false if the text was not kept. */
    write(text: string | undefined): boolean {
      try {
        window[storage].removeItem(key);
        if (text !== undefined) window[storage].setItem(key, text);
        return true;
      } catch {
        return false;
      }
    },
  };
}
