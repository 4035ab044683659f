import type { Reader } from '../../storage/database.js'
import { sql, type Statement } from '../../storage/sql.js'
import { fromUtf8 } from '../../text/utf8.js'
import { hasStatus } from '../posts/index.js'

export interface Ends {
  hasBefore: boolean
  hasAfter: boolean
}

/** What a reader sees of a post's body, or a part of that, and all else that a phrase may stand in. */
export interface Wording {
  id: string
  text: string
  /** If `text` is only a part: whether the body goes on before it, and after it. */
  part?: Ends | undefined
  /** The part is the opening, as the body's sketch lacks what was sought. */
  lacks?: boolean
  /** Of the whole body. */
  bytes: number
  title: string | null
  /** As JSON. */
  tags: string
}

/** What a part is sought by. */
export interface Clue {
  /** Two ways to write it. A space stands before the body. */
  spellings: [string, string]
  /** Of a body whose sketch lacks this, the opening is enough. */
  sketch: string
}

interface Row extends Omit<Wording, 'text' | 'part' | 'lacks'> {
  text: Buffer | string | null
  lacks?: number | boolean | null
}

/** Some bytes of a body, and how many stand before them. */
interface Cut {
  around: Buffer
  start: number
}

/** In bytes, around a spelling: enough for a snippet in any script. Near an end, the part moves inwards. */
export const MARGIN = { before: 240, after: 540 }

// The index says which posts are public, and here the posts themselves are asked. `is true` keeps
// the engines from walking an index of statuses in place of looking up the ids.
const selecting = (text: string, more = ''): string =>
  `select p.id, p.title, p.tags, coalesce(octet_length(t.text), octet_length(p.text), 0) as bytes,
     ${text} as text ${more}
   from posts p left join postern_search_texts t on t.post_id = p.id
   where p.id in :ids and (${hasStatus('published', 'p')}) is true`

// As bytes from SQLite, whose driver is several times slower than `fromUtf8` for most scripts.
const wordingsBy = (text: string): Statement<object, Omit<Row, 'lacks'>> =>
  sql({ sqlite: selecting(`cast(${text} as blob)`), postgres: selecting(text) })

const VISIBLE = "coalesce(t.text, p.text, '')"
const WHOLE = wordingsBy(VISIBLE)
const OPENINGS = wordingsBy(`substr(${VISIBLE}, 1, :length)`)

const SPACED = `' ' || ${VISIBLE}`
const lacking = (find: string): string => `, ${find}(t.sketch, :sketch) = 0 as lacks`

// In bytes, since to count characters would take longer than all else.
const OFFSET = `nullif(octet_length(split_part(split_part(text, :first, 1), :second, 1)), bytes + 1)`
const START = `greatest(least(at - ${MARGIN.before}, bytes + 1 - :length), 0)`

// PostgreSQL cuts as `cutFrom` does, so that less is sent. An offset keeps it from merging a select
// into the next, and working out its columns again.
const PARTS = sql<object, Row & Partial<Cut>>({
  sqlite: selecting(`cast(${SPACED} as blob)`, lacking('instr')),
  postgres: `select id, title, tags, bytes, lacks, case when at is null then text end as text,
      ${START} as start,
      case when at is not null then substr(textsend(text), ${START} + 1, :length) end as around
    from (select *, case when lacks then 0 else ${OFFSET} end as at
      from (${selecting(SPACED, lacking('strpos'))} offset 0) w offset 0) w`,
})

/** As `indexOf`, which stops at every space when a spelling begins with one. */
function indexIn(text: Buffer | string, spelling: string): number {
  if (!spelling.startsWith(' ')) return text.indexOf(spelling)
  const at = text.indexOf(spelling.slice(1), 1)
  return at === -1 ? -1 : text.indexOf(spelling, at - 1)
}

/** The second spelling if it ends before the first begins, and otherwise the first. */
export function firstOf(
  text: Buffer | string,
  [first, second]: Clue['spellings'],
): { spelling: string; at: number } | undefined {
  const at = indexIn(text, first)
  if (second !== first) {
    const end = at === -1 ? text.length : at
    const before = typeof text === 'string' ? text.slice(0, end) : text.subarray(0, end)
    const earlier = indexIn(before, second)
    if (earlier !== -1) return { spelling: second, at: earlier }
  }
  return at === -1 ? undefined : { spelling: first, at }
}

function cutFrom(text: Buffer, at: number | undefined, length: number): Cut | undefined {
  if (at === undefined) return undefined
  const start = Math.max(Math.min(at - MARGIN.before, text.length - length), 0)
  return { around: text.subarray(start, start + length), start }
}

const decoded = (text: Row['text']): string =>
  Buffer.isBuffer(text) ? fromUtf8(text) : (text ?? '')

const continues = (byte = 0): boolean => (byte & 0xc0) === 0x80

/** Without the characters at its ends that were cut, or may have been. */
function partOf({ around }: Cut, { hasAfter }: Ends): string {
  let from = 0
  let to = around.length - Number(hasAfter)
  while (continues(around[from])) from++
  while (continues(around[to])) to--
  return fromUtf8(around.subarray(from, to))
}

/** The whole of each public post, or its first `length` characters. */
export async function findWordings(
  reader: Reader,
  ids: string[],
  now: number,
  length?: number,
): Promise<Wording[]> {
  if (ids.length === 0) return []
  const rows = await reader.all(length === undefined ? WHOLE : OPENINGS, { ids, now, length })
  return rows.map((row) => Object.assign(row, { text: decoded(row.text) }))
}

/** Of each public post, what surrounds the first place that has a spelling, the opening, or the whole. */
export async function findParts(
  reader: Reader,
  ids: string[],
  now: number,
  { spellings, sketch }: Clue,
): Promise<Wording[]> {
  if (ids.length === 0) return []
  const [first, second] = spellings
  const length = MARGIN.before + Buffer.byteLength(first) + MARGIN.after
  const rows = await reader.all(PARTS, { ids, now, sketch, first, second, length })
  return rows.map(({ id, title, tags, bytes, text, lacks, around, start = 0 }) => {
    const cut = Buffer.isBuffer(text)
      ? cutFrom(text, lacks ? 0 : firstOf(text, spellings)?.at, length)
      : around && { around, start }
    const part = cut
      ? { hasBefore: cut.start > 1, hasAfter: cut.start + length <= bytes }
      : undefined
    const read = cut && part ? partOf(cut, part) : decoded(text).slice(1)
    return { id, text: read, part, lacks: Boolean(lacks), bytes, title, tags }
  })
}
