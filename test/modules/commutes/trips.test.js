import pLimit from 'p-limit'
import t from 'tap'
import { invalid, newId } from '../../../src/index.js'
import { parseBound, parseDate } from '../../../src/modules/commutes/dates.js'
import { departureRepository } from '../../../src/modules/commutes/employees/departures.js'
import { kilometresBetween } from '../../../src/modules/commutes/location.js'
import { commuteRepository } from '../../../src/modules/commutes/trips/repository.js'
import { NO_ID, onBothEngines, startApp } from '../../support/app.js'
import { until } from '../../support/until.js'
import { copyByExport, refusal, STYLES } from '../support.js'
import { ANTWERP, BRUSSELS, MEIR } from './addresses.js'
import { employee, startCommutes } from './support.js'

const idsOf = ({ body }) => body.map(({ id }) => id)

for (const { style, write, spell } of STYLES) {
  onBothEngines(t, `a commute is recorded, changed and deleted, in ${style}`, async (t, engine) => {
    const api = await startCommutes(t, engine)
    const employeeId = await api.hire()
    const trip = { modeOfTransport: 1, date: '2024-05-01T00:30:00.1234567+02:00' }
    const created = await api.post(
      '/Commute',
      write({ employeeId: employeeId.toUpperCase(), ...trip, note: 1 }),
    )
    const { id } = created.body
    t.strictSame([created.status, created.body], [200, { id, ...trip }])
    t.strictSame((await api.get('/Commute')).body, [{ id, employeeId, ...trip }])

    const change = write({
      id: id.toUpperCase(),
      employeeId: NO_ID,
      modeOfTransport: 7,
      date: '2024-05-02',
    })
    const changed = { id, modeOfTransport: 7, date: '2024-05-02T00:00:00Z' }
    const replaced = await api.put('/Commute', change)
    t.strictSame([replaced.status, replaced.body], [200, changed])
    t.strictSame((await api.get('/Commute')).body, [{ ...changed, employeeId }])

    t.has(await api.delete(`/Commute?${spell('id')}=${id}`), { status: 200, text: '' })
    t.equal((await api.delete(`/Commute?id=${id}`)).status, 404)
    t.equal((await api.put('/Commute', change)).status, 404)
    t.equal((await api.get('/Commute')).status, 404)
  })

  onBothEngines(
    t,
    `a faulty commute is 400, and changes nothing, in ${style}`,
    async (t, engine) => {
      const api = await startCommutes(t, engine)
      const employeeId = await api.hire()
      const id = await api.travel(employeeId)
      const before = await api.get('/Commute')
      const both = [api.post, api.put]
      for (const [methods, change, ...fields] of [
        [both, { modeOfTransport: -1 }, 'modeOfTransport'],
        [both, { date: '2023-02-29' }, 'date'],
        [both, { date: null }, 'date'],
        [both, { date: 'today', modeOfTransport: '1' }, 'date', 'modeOfTransport'],
        [[api.post], { employeeId: NO_ID }, 'employeeId'],
        [[api.post], { employeeId: '7' }, 'employeeId'],
        [[api.post], { employeeId: NO_ID, date: 'today' }, 'date', 'employeeId'],
        [[api.put], { id: '7' }, 'id'],
        [[api.put], { id: NO_ID, date: 'today' }, 'date'],
      ]) {
        for (const send of methods) {
          const body = write({ id, employeeId, modeOfTransport: 2, date: '2024-06-01', ...change })
          t.strictSame(refusal(await send('/Commute', body)), [400, ...fields.map(spell)])
        }
      }
      t.strictSame((await api.get('/Commute')).body, before.body)
    },
  )
}

onBothEngines(
  t,
  'commutes are found by employee or id, and go with the employee',
  async (t, engine) => {
    const api = await startCommutes(t, engine)
    const [one, other, idle] = [await api.hire(), await api.hire(), await api.hire()]
    const [a, b, c] = [await api.travel(one), await api.travel(other), await api.travel(one)]
    for (const [query, ids] of [
      ['employeeId=', [a, b, c]],
      [`EmployeeID=${one.toUpperCase()}`, [a, c]],
      [`employeeid=${one}&limit=1`, [a]],
      [`Id=${b}`, [b]],
    ]) {
      t.strictSame(idsOf(await api.get(`/Commute?${query}`)), ids, query)
    }
    for (const query of [
      `employeeId=${idle}`,
      `employeeId=${NO_ID}`,
      `id=${NO_ID}`,
      `id=${b}&employeeId=${one}`,
    ]) {
      t.equal((await api.get(`/Commute?${query}`)).status, 404, query)
    }
    t.strictSame(refusal(await api.get('/Commute?EmployeeId=7')), [400, 'EmployeeId'])
    t.strictSame(refusal(await api.delete('/Commute')), [400, 'id'])
    t.equal((await api.delete('/Commute?id=7')).status, 404)

    await api.delete(`/User?id=${one}`)
    t.strictSame(idsOf(await api.get('/Commute')), [b])
  },
)

onBothEngines(t, 'a list of several batches has every commute once', async (t, engine) => {
  const api = await startCommutes(t, engine)
  const employeeId = await api.hire()
  const few = pLimit(8)
  const ids = await Promise.all(Array.from({ length: 1001 }, () => few(api.travel, employeeId)))
  t.equal(idsOf(await api.get(`/Commute?employeeId=${employeeId}`)).join(), ids.sort().join())
  t.equal(idsOf(await api.get('/Commute?limit=501')).join(), ids.slice(0, 501).join())
})

onBothEngines(t, 'the summary adds up trips and kilometres in a period', async (t, engine) => {
  const api = await startCommutes(t, engine)
  const summary = async (query = '') => (await api.get(`/Commute/summary?${query}`)).body
  t.strictSame(await summary(), [])

  const [far, near] = [await api.hire(), await api.hire({ workAddress: MEIR })]
  await api.travel(far, 6, '2024-05-01T00:30:00+02:00')
  await api.travel(far, 6, '2024-05-31T23:30:00-05:00')
  await api.travel(near, 6, '2024-05-15')
  await api.travel(far, 2, '2024-06-01T00:00:00')
  const total = (modeOfTransport, trips, long) => ({
    modeOfTransport,
    trips,
    kilometres: Math.round(long * kilometresBetween(ANTWERP, BRUSSELS) * 1000) / 1000,
  })
  for (const [query, expected] of [
    ['from=&to=', [total(2, 1, 1), total(6, 3, 2)]],
    ['limit=1', [total(2, 1, 1)]],
    ['From=2024-05-01&To=2024-05-31', [total(6, 3, 2)]],
    ['to=2024-04-30', []],
    ['to=2024-04-30T22:30:00Z', [total(6, 1, 1)]],
    ['from=2024-06-01T02:00:00+02:00', [total(2, 1, 1), total(6, 1, 1)]],
    ['from=2024-06-01T00:00:00.0000001Z', [total(6, 1, 1)]],
    ['from=2024-05-15T00:00:00Z&to=2024-05-15', [total(6, 1, 0)]],
  ]) {
    t.strictSame(await summary(query), expected, query)
  }
  t.strictSame(refusal(await api.get('/Commute/summary?from=May&to=2024-13-01')), [
    400,
    'from',
    'to',
  ])
  t.strictSame(refusal(await api.get('/Commute/summary?from=2024-06-01&to=2024-05-01')), [
    400,
    'from',
  ])

  await api.put('/User', employee({ id: near }))
  t.strictSame(await summary('to=2024-05-31'), [total(6, 3, 3)], 'by the present addresses')
})

/** The app, and an employee with `count` commutes on the given dates in turn, written directly. */
async function startWithMany(t, engine, count, dates, options) {
  let storage
  function create({ database }) {
    storage = database
    return async () => {}
  }
  const modules = ['commutes', { name: 'probe', migrations: [], tables: [], create }]
  const api = await startCommutes(t, engine, { modules, ...options })
  const employeeId = await api.hire()
  const trips = Array.from({ length: count }, (_, n) => ({
    id: newId(),
    employeeId,
    modeOfTransport: n % 3,
    date: parseDate(dates[n % dates.length]),
  }))
  await storage.write(async (tx) => {
    for (const trip of trips) await commuteRepository.insert(tx, trip)
  })
  return { api, storage, employeeId, trips }
}

t.test('a summary of thousands counts every commute once', async (t) => {
  const dates = [
    '2024-05-01',
    '2024-05-01T23:30:00-14:00',
    '2024-05-01',
    '2024-05-03T00:30:00+14:00',
    '2024-05-04',
  ]
  const { api, trips } = await startWithMany(t, 'sqlite', 10_000, dates)
  const ends = ['', '2024-05-01', '2024-05-02T10:30:00Z', '2024-05-03', '9999-12-31T00:00:00Z']
  for (const [at, from] of ends.entries()) {
    for (const to of ['', ...ends.slice(at + 1), from]) {
      const [first, last] = [from, to].map(parseBound)
      const within = trips
        .filter(({ date }) => !first || date[first.by] >= first[first.by])
        .filter(({ date }) => !last || date[last.by] <= last[last.by])
      const expected = [0, 1, 2].map((mode) => {
        const { length } = within.filter(({ modeOfTransport }) => modeOfTransport === mode)
        const kilometres = Number((length * kilometresBetween(ANTWERP, BRUSSELS)).toFixed(3))
        return { modeOfTransport: mode, trips: length, kilometres }
      })
      const { body } = await api.get(`/Commute/summary?from=${from}&to=${to}`)
      t.strictSame(
        body,
        expected.filter((total) => total.trips > 0),
        `${from} to ${to}`,
      )
    }
  }
})

onBothEngines(t, 'an employee with many commutes is gone by the reply', async (t, engine) => {
  const { api, employeeId } = await startWithMany(t, engine, 1100, ['2024-05-01'])
  const kept = await api.travel(await api.hire())
  t.equal((await api.delete(`/User?id=${employeeId}`)).status, 200)
  t.equal((await api.get(`/User?id=${employeeId}`)).status, 404)
  t.strictSame(idsOf(await api.get('/Commute')), [kept])
})

onBothEngines(t, 'a deletion that was interrupted is finished after a start', async (t, engine) => {
  const { api, storage, employeeId } = await startWithMany(t, engine, 1100, ['2024-05-01'])
  t.ok(await storage.write((tx) => departureRepository.shed(tx, employeeId)))
  await api.app.close()
  const next = await startCommutes(t, engine, { database: api.database })
  await until(async () => (await next.get('/User')).body.length === 0)
  t.strictSame((await next.get('/User')).body, [])
  t.equal((await next.get('/Commute')).status, 404)
})

t.test("no commute goes when a program's own `remove` refuses", async (t) => {
  const employeeRepository = {
    remove: () => Promise.reject(invalid({ id: ['id is on the payroll'] })),
  }
  const { api, employeeId } = await startWithMany(t, 'sqlite', 600, ['2024-05-01'], {
    employeeRepository,
  })
  t.equal((await api.delete(`/User?id=${employeeId}`)).status, 400)
  t.equal((await api.get('/Commute')).body.length, 600)
})

onBothEngines(t, 'turning the module off and on again loses nothing', async (t, engine) => {
  const everything = async (api) => [
    (await api.get('/User')).body,
    (await api.get('/Commute')).body,
  ]
  const first = await startCommutes(t, engine)
  const { database } = first
  await first.travel(await first.hire())
  const before = await everything(first)
  await first.app.close()
  const off = await startCommutes(t, engine, { database, modules: [] })
  t.equal((await off.get('/User')).status, 404)
  await off.app.close()
  t.strictSame(await everything(await startCommutes(t, engine, { database })), before)
})

onBothEngines(t, 'an export restores everything on the other engine', async (t, engine) => {
  const api = await startCommutes(t, engine)
  await api.travel(await api.hire(), 6, '2024-05-01T00:30:00.1234567+02:00')
  const database = await copyByExport(t, engine, api.database)
  const copy = await startCommutes(t, engine, { database })
  for (const url of ['/User', '/Commute', '/Commute/summary?from=2024-05-01']) {
    t.strictSame((await copy.get(url)).body, (await api.get(url)).body, url)
  }
})

t.test('only admins are told that an employee is unknown', async (t) => {
  const api = await startApp(t, 'sqlite', { modules: ['commutes'] })
  const body = { employeeId: NO_ID, date: '2026-01-30', modeOfTransport: 'none' }
  for (const [role, isTold] of [
    ['admin', true],
    ['editor', false],
  ]) {
    const { errors } = (await (await api.member({ role })).post('/Commute', body)).body
    t.equal('employeeId' in errors, isTold, role)
  }
})
