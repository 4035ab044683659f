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
  part?: Ends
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

// In bytes: enough on either side for a snippet in any script.
const MARGIN = 700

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
const offsetOf = (spelling: string): string =>
  `nullif(octet_length(split_part(text, ${spelling}, 1)), octet_length(text))`

// PostgreSQL cuts as `cutFrom` does, so that less is sent. An offset keeps it from merging a select
// into the next, and working out its columns again.
const PARTS = sql<object, Row & Partial<Cut>>({
  sqlite: selecting(`cast(${SPACED} as blob)`, lacking('instr')),
  postgres: `select id, title, tags, bytes, lacks, case when at is null then text end as text,
      greatest(at - ${MARGIN}, 0) as start,
      case when at is not null
        then substr(textsend(text), greatest(at - ${MARGIN}, 0) + 1, :length) end as around
    from (select *,
        case when lacks then 0 else least(${offsetOf(':first')}, ${offsetOf(':second')}) end as at
      from (${selecting(SPACED, lacking('strpos'))} offset 0) w offset 0) w`,
})

/** The spelling that comes first in a text, and where. */
export function firstOf(
  text: Buffer | string,
  spellings: string[],
): { spelling: string; at: number } | undefined {
  return [...new Set(spellings)]
    .map((spelling) => ({ spelling, at: text.indexOf(spelling) }))
    .filter(({ at }) => at !== -1)
    .sort((one, other) => one.at - other.at)[0]
}

function cutFrom(text: Buffer, spellings: string[], length: number): Cut | undefined {
  const found = firstOf(text, spellings)
  if (found === undefined) return undefined
  const start = Math.max(found.at - MARGIN, 0)
  return { around: text.subarray(start, start + length), start }
}

const decoded = (text: Row['text']): string =>
  Buffer.isBuffer(text) ? fromUtf8(text) : (text ?? '')

const continues = (byte = 0): boolean => (byte & 0xc0) === 0x80

/** Without the characters at its ends that were cut, or may have been. */
function partOf({ around, start }: Cut, length: number): Pick<Wording, 'text' | 'part'> {
  const part = { hasBefore: start > 1, hasAfter: around.length === length }
  let [from, to] = [0, around.length - Number(part.hasAfter)]
  while (continues(around[from])) from++
  while (continues(around[to])) to--
  return { text: fromUtf8(around.subarray(from, to)), part }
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
  const length = Buffer.byteLength(first) + 2 * MARGIN
  const rows = await reader.all(PARTS, { ids, now, sketch, first, second, length })
  return rows.map(({ id, title, tags, bytes, text, lacks, around, start = 0 }) => {
    const cut = Buffer.isBuffer(text)
      ? cutFrom(text, lacks ? [' '] : spellings, length)
      : around && { around, start }
    const read = cut ? partOf(cut, length) : { text: decoded(text).slice(1) }
    return { id, title, tags, bytes, lacks: Boolean(lacks), ...read }
  })
}
