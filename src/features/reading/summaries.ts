import { LIMITS } from '../../base/limits.js'
import { emptyPage, type Page, type PageRequest } from '../../base/page.js'
import type { Reader } from '../../storage/database.js'
import type { PageParams } from '../../storage/keyset.js'
import { byDialect, LIMIT, sql } from '../../storage/sql.js'
import { byRole, isVisible, type Viewer } from '../posts/index.js'
import { CARD, JOINS, loadCard, type Card } from './cards.js'
import type { Selection } from './model.js'
import { runsOf, type Run } from './runs.js'

interface Row extends Omit<Card, 'author'> {
  authorId: string | null
  authorName: string
  avatarUrl: string | null
}

export interface Reading {
  viewer: Viewer
  madeWith: string
}

const NEAR_OFFSET = 1000

const COLUMNS = byDialect(
  (
    dialect,
  ) => `${CARD[dialect]}, u.id as "authorId", u.name as "authorName", u.avatar_url as "avatarUrl",
    octet_length(p.meta) + octet_length(p.tags) as size`,
)

const BY_ID = byRole((role) =>
  sql<object, Row>(
    byDialect(
      (dialect) => `select ${COLUMNS[dialect]} from posts p ${JOINS[dialect]}
      where p.id in :ids and ${isVisible(role)}`,
    ),
  ),
)

function toCard(row: Row): Card {
  const { authorId: id, authorName: name, avatarUrl } = row
  return Object.assign(loadCard(row), { author: id === null ? null : { id, name, avatarUrl } })
}

/** The ids of a page. Only an index is read for the rows that `offset` passes over. */
function hitsOf(runs: Run[], order: string): string {
  const selects = runs.map(({ source, id, time, order: own }) => {
    return `select ${id} as id, ${time} as sort_at ${source} ${own}`
  })
  const merged = (each: string, index: number): string =>
    `select * from (${each} limit cast(:limit as bigint) + :offset) run${index}`
  const all =
    selects.length === 1 ? selects.join() : `${selects.map(merged).join(' union all ')} ${order}`
  return `${all} limit cast(:limit as bigint) + 0 offset cast(:offset as bigint) + 0`
}

export async function listCards(
  reader: Reader,
  { viewer, madeWith }: Reading,
  selection: Selection,
  { limit, after, offset }: PageRequest & { offset: number },
): Promise<Page<Card>> {
  const { dialect } = reader
  const { runs, params, planEachTime, sifts } = runsOf(dialect, viewer, selection, after)
  if (runs.length === 0) return emptyPage()
  const direction = selection.oldestFirst ? 'asc' : 'desc'
  const hits = hitsOf(runs, `order by sort_at ${direction}, id ${direction}`)
  const text = `select ${COLUMNS[dialect]} from (${hits}) hit cross join posts p ${JOINS[dialect]}
    where p.id = hit.id order by hit.sort_at ${direction}, hit.id ${direction} ${LIMIT}`
  const { items, more } = await reader.page(
    sql<PageParams, Row>(text, { planEachTime, long: sifts || offset > NEAR_OFFSET }),
    { ...params, madeWith, limit, offset },
    LIMITS.pageBytes,
  )
  return { items: items.map(toCard), more }
}

/** Those of the posts that the viewer may see, in the order of `ids`. */
export async function findCards(
  reader: Reader,
  { viewer, madeWith }: Reading,
  ids: string[],
): Promise<Card[]> {
  const rows = await reader.all(BY_ID[viewer.role], Object.assign({ madeWith, ids }, viewer))
  const byId = new Map(rows.map((row) => [row.id, toCard(row)]))
  return ids.map((id) => byId.get(id)).filter((card) => card !== undefined)
}

export async function countPosts(
  reader: Reader,
  viewer: Viewer,
  selection: Selection,
): Promise<number> {
  const { runs, params, planEachTime } = runsOf(reader.dialect, viewer, selection)
  if (runs.length === 0) return 0
  const text = `select ${runs.map(({ source }) => `(select count(*) ${source})`).join(' + ')} as total`
  const count = sql<object, { total: number }>(text, { planEachTime, long: true })
  const [row] = await reader.all(count, params)
  return row?.total ?? 0
}

/** The time of the newest post of a selection of published ones. */
export async function newestTime(
  reader: Reader,
  viewer: Viewer,
  selection: Selection & { status: 'published' },
): Promise<number | undefined> {
  const { runs, params, planEachTime, sifts } = runsOf(reader.dialect, viewer, selection)
  const text = runs.map(
    ({ source, time, order }) => `select ${time} as at ${source} ${order} limit 1`,
  )
  const newest = sql<object, { at: number }>(text.join(), { planEachTime, long: sifts })
  const [row] = await reader.all(newest, params)
  return row?.at
}
