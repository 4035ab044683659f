import { isAscii, isUtf8, transcode } from 'node:buffer'

// For texts of some kilobytes. V8 converts a character at a time, and `transcode` many at once,
// which is several times as fast: even in English, where one curly quote makes the whole text wide.

const WIDE = /[^\0-\xff]/

/** As `Buffer.from`. */
export function toUtf8(text: string): Buffer {
  if (!WIDE.test(text)) {
    return Buffer.from(text, Buffer.byteLength(text) === text.length ? 'latin1' : 'utf8')
  }
  try {
    return transcode(Buffer.from(text, 'utf16le'), 'utf16le', 'utf8')
  } catch {
    // It has half a surrogate pair.
    return Buffer.from(text)
  }
}

/** As `toString`. */
export function fromUtf8(bytes: Buffer): string {
  if (isAscii(bytes) || !isUtf8(bytes)) return bytes.toString()
  return transcode(bytes, 'utf8', 'utf16le').toString('utf16le')
}
