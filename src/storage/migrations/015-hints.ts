import type { CoreMigration } from '../migrate.js'
import { indexAll } from '../search/filling.js'
import { ENTRIES } from '../search/write.js'
import { byDialect, sql } from '../sql.js'
import { INVERTED_INDEXES } from './014-sketches.js'

// Phrases are sought by hints that entries before the sixth version lack, so this cannot be left to the
// background. If the migration before has just filled the index, there are no such entries.
const EARLIER = sql<object, object>(
  byDialect(
    (dialect) =>
      `select 1 from ${ENTRIES[dialect]} where made_with like '_.%' and made_with < '6' limit 1`,
  ),
)

const EMPTYING = {
  sqlite: `
    drop trigger post_search_forget;
    delete from post_search_keys;
    insert into post_search (post_search) values ('delete-all');
    create trigger post_search_forget after delete on post_search_keys begin
      delete from post_search where rowid = old.position;
    end;
    delete from postern_search_texts;`,
  postgres: `
    truncate post_search, postern_search_texts;
    drop index postern_search_whole, postern_search_parts;`,
}

export const hints: CoreMigration = {
  sqlite: '',
  postgres: '',

  async convert(tx, progress) {
    if ((await tx.one(EARLIER, {})) === undefined) return
    await tx.script(EMPTYING)
    await indexAll(tx, progress)
    await tx.script({ sqlite: '', postgres: INVERTED_INDEXES })
  },
}
