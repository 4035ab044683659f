import type { Scope } from '../migrate.js'
import { content } from './001-content.js'
import { search } from './002-search.js'
import { access } from './003-access.js'
import { imports } from './004-imports.js'
import { changes } from './005-changes.js'
import { members } from './006-members.js'
import { reading } from './007-reading.js'
import { ranking } from './008-ranking.js'
import { roles } from './009-roles.js'
import { teams, type TeamColumns } from './010-teams.js'
import { history, type HistoryColumns } from './011-history.js'
import { media, type MediaColumns } from './012-media.js'
import { periods } from './013-periods.js'
import { sketches } from './014-sketches.js'
import { hints } from './015-hints.js'
import type { AddedBy, FirstColumns } from './columns.js'

const migrations = [
  content,
  search,
  access,
  imports,
  changes,
  members,
  reading,
  ranking,
  roles,
  teams,
  history,
  media,
  periods,
  sketches,
  hints,
] as const

export const coreScope: Scope = { name: 'core', migrations }

type Created = FirstColumns & TeamColumns & HistoryColumns & MediaColumns

export type TableName = keyof Created

/** The columns that a resource's table has after all migrations. */
export type ColumnOf<Table extends TableName> =
  Created[Table] | AddedBy<(typeof migrations)[number], Table>
