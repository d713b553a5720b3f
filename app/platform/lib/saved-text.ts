const LINE_FEED = 0x0a;

/** Text from a file as editors and spreadsheets really save it, with plain line endings. */
export function decodeSavedText(bytes: Uint8Array): string {
  return decode(bytes)
    .replace(/^\uFEFF+/, "")
    .replace(/\r+\n?/g, "\n");
}

function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  const isLittleEndian = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const isBigEndian = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0);
  if (isLittleEndian) return new TextDecoder("utf-16le").decode(bytes);
  if (isBigEndian) return new TextDecoder("utf-16be").decode(bytes);

  // A line at a time, so that one line pasted from elsewhere does not garble the others.
  const lines: string[] = [];
  for (let start = 0; start < bytes.length; ) {
    const end = bytes.indexOf(LINE_FEED, start) + 1 || bytes.length;
    lines.push(decodeLine(bytes.subarray(start, end)));
    start = end;
  }
  return lines.join("");
}

function decodeLine(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // Streamed, because Node's one-shot decoder takes this encoding for Latin-1 and loses "€".
    return new TextDecoder("windows-1252").decode(bytes, { stream: true });
  }
}
