import t from 'tap'
import { sql } from '../../src/storage/sql.js'
import { Connection } from '../../src/storage/sqlite/connection.js'

function filled(t) {
  const connection = new Connection(':memory:')
  t.teardown(() => connection.native.close())
  connection.script(`create table things (id integer primary key, name text, size integer);
    insert into things values (1, 'b', 10), (2, 'c', 10), (3, 'a', 10), (4, null, 10)`)
  return connection
}

t.test("SQLite's rows are the driver's own, whatever the statement", async (t) => {
  for (const text of [
    'select id, name from things order by name desc',
    'select id from things order by name limit 2 offset 1',
    'select distinct size from things',
    'select name from things union all select id from things order by 1',
    'with named as (select * from things where name > 0) select id from named order by id desc',
    'select id, row_number() over (order by name) as nth from things order by id desc',
    "select x'00ff' as bytes, 1.5 as half, null as nothing_, 'ไทย' as text, 1 as twice, 2 as twice",
    'select id from things where id < 0',
    'select id from things order by name;',
    'pragma table_info(things)',
    'delete from things where id > 2 returning id',
  ]) {
    const expected = filled(t).native.prepare(text).all()
    t.strictSame(filled(t).all(sql(text), {}), expected, text)
  }
})

t.test('a page reads no further than it must, and a failure leaves nothing behind', async (t) => {
  const connection = filled(t)
  const read = []
  connection.native.function('noted', (id) => (read.push(id), id))
  const list = sql('select noted(id) as id, size from things order by things.id limit :limit')
  const page = (statement, limit, maxBytes) => {
    read.length = 0
    const { items, more } = connection.page(statement, { limit }, maxBytes)
    return [items.map(({ id }) => id), more, read.length]
  }

  t.strictSame(page(list, 2), [[1, 2], true, 3])
  t.strictSame(page(list, 4), [[1, 2, 3, 4], false, 4])
  t.strictSame(page(list, 4, 5), [[1], true, 2], 'by its bytes')
  t.strictSame(page(sql('select noted(id) as id from things'), 1), [[1], true, 3], 'with no limit')

  const failing = sql("select id, json(iif(id = 3, '{', '1')) as size from things")
  t.throws(() => connection.all(failing, {}), /malformed JSON/)
  t.strictSame(page(list, 1), [[1], true, 2])
})
