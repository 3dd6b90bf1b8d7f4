// One movement, written in the layouts of many makers. Each must decode to the original values.
import { expect, test } from 'vitest';
import { csv, EPOCH, each, expectMovement, moment, NONE, read, xyz } from '../../support/tables.js';
import { G, RAD, times, tumbling } from '../../support/tumbling.js';

const object = ([x, y, z]) => ({ x, y, z });
const ACTIGRAPH =
  '------------ Data File Created By ActiGraph GT3X+ ActiLife v6.13.4 Firmware v1.9.2 date format M/d/yyyy at 50 Hz  Filter Normal -----------\nSerial Number: X1\nStart Time 09:06:00\nStart Date 8/18/2023\nEpoch Period (hh:mm:ss) 00:00:00\nCurrent Battery Voltage: 3.75     Mode = 12\n--------------------------------------------------';
const HYPER = '@ HyperIMU - ianovir\n@ Date:Thu May 21 15:07:17 GMT+02:00 2020, Sampling Rate:20ms\n';
const MT = `${xyz('Acc_#', '\t')}\t${xyz('Gyr_#', '\t')}`;
const XIO = `Timestamp (us),${xyz('Gyroscope # (deg/s)')},${xyz('Accelerometer # (g)')}`;
const logger = (values) =>
  csv('time,seconds_elapsed,z,y,x', (m) => [`${EPOCH + m.ms}000000`, m.t, values(m).toReversed()]);
const loggerOn = (platform, standardisation, sign) => ({
  'Accelerometer.csv': logger((m) => m.l(sign * G)),
  'Gravity.csv': logger((m) => m.v(sign * G)),
  'Gyroscope.csv': logger((m) => m.w(RAD)),
  'Barometer.csv': csv('time,seconds_elapsed,relativeAltitude,pressure', (m) => [
    `${EPOCH + m.ms}000000`,
    m.t,
    0.1,
    1004.5,
  ]),
  'Metadata.csv': `version,device name,platform,standardisation\n3,phone,${platform},${standardisation}`,
});
const movesense = (wrap) =>
  each((m) => m).flatMap((m, n, all) => {
    const batch = all.slice(n, n + 4);
    const [ArrayAcc, ArrayGyro] = [batch.map(({ a }) => object(a(G))), batch.map(({ w }) => object(w()))];
    return n % 4 === 0 ? [wrap({ Timestamp: 9000 + m.ms, ArrayAcc, ArrayGyro })] : [];
  });
const labelled = (pattern, values) => values.reduce((text, value) => text.replace('?', value), pattern);

// Each case gives the file and its exceptions: the missing vectors, the flags that it needs and the expected warning.
test.for(
  Object.entries({
    'Xsens MT, in ticks of 10 kHz that wrap': [
      csv(
        `// General information:\n//  MT Manager version: 2022.0.0\nPacketCounter\tSampleTimeFine\t${MT}`,
        (m) => [m.n, (2 ** 32 - 900 + 200 * m.n) % 2 ** 32, m.a(G), m.w(RAD)],
        '\t',
      ),
    ],
    'Xsens MT, with only a counter that wraps': [
      csv(
        `// Start Time: Unknown\n// Update Rate: 50.0Hz\nPacketCounter\tSampleTimeFine\t${MT}`,
        (m) => [(65500 + m.n) % 65536, '', m.a(G), m.w(RAD)],
        '\t',
      ),
    ],
    'Xsens DOT, in microseconds': [
      csv(`sep=,\nPacketCounter,SampleTimeFine,${xyz('Euler_#')},${xyz('Acc_#')},${xyz('Gyr_#')},`, (m) => [
        m.n,
        1000 * m.ms,
        1,
        2,
        3,
        m.a(G),
        m.w(),
        '',
      ]),
    ],
    'Xsens DOT on a PC, in ticks': [
      csv(`DeviceTag: take,OutputRate: 50\nSampleTimeFine,Quat_W,${xyz('Quat_#')},${xyz('FreeAcc_#')}`, (m) => [
        5e5 + 10 * m.ms,
        1,
        0,
        0,
        0,
        m.l(G),
      ]),
      { part: 'linear', turns: false },
    ],
    ActiGraph: [csv(`${ACTIGRAPH}\n${xyz('Accelerometer #')}`, (m) => m.a()), { turns: false }],
    'ActiGraph with no header': [csv(ACTIGRAPH, (m) => m.a()), { turns: false }],
    "ActiGraph's IMU": [
      csv(`${ACTIGRAPH}\nTimestamp,${xyz('Accelerometer #')},Temperature,${xyz('Gyroscope #')}`, (m) => [
        `2023-08-18T${m.clock}`,
        m.a(),
        30.5,
        m.w(),
      ]),
    ],
    'GENEActiv, whose light is no rotation': [
      csv('Device Type,GENEActiv\nMeasurement Frequency,50 Hz\nSensor type,MEMS accelerometer x-axis', (m) => [
        `2023-08-18 ${m.clock.replace('.', ':')}`,
        m.a(),
        80,
        0,
        25.1,
      ]),
      { turns: false },
    ],
    'HyperIMU with no times, and chips for names': [
      csv(
        `${HYPER}\n${xyz('als_B.%')},${xyz('GRAVITY.%')},${xyz('K6DS3TR.%')},${xyz('linear_Acceleration.%')},${xyz('icm_gyroscope.%')}`,
        (m) => [300, 0, 0, m.v(G), m.a(G), m.l(G), m.w(RAD)],
      ),
    ],
    EuRoC: [
      csv(`#timestamp [ns],${xyz('w_RS_S_% [rad s^-1]')},${xyz('a_RS_S_% [m s^-2]')}`, (m) => [
        `${EPOCH + m.ms}000000`,
        m.w(RAD),
        m.a(G),
      ]),
    ],
    'units with raised signs': [
      csv(`t/s,${xyz('A% (m·s⁻²)')},${xyz('Rotation # (°·s⁻¹)')}`, (m) => [m.t, m.a(G), m.w()]),
    ],
    'units as endings': [
      csv(`time_ms,${xyz('acc_%_m_s2')},${xyz('gyr_%_rad_per_s')},${xyz('Mag # (G)')}`, (m) => [
        m.ms,
        m.a(G),
        m.w(RAD),
        0.2,
        0.3,
        0.4,
      ]),
    ],
    'ROS, whose linear acceleration has gravity': [
      csv(
        `%time,${xyz('field.orientation.%')},${xyz('field.angular_velocity.%')},${xyz('field.linear_acceleration.%')}`,
        (m) => [`${EPOCH + m.ms}000000`, 0, 0, 1, m.w(RAD), m.a(G)],
      ),
    ],
    'Core Motion': [
      csv(`,attitude.roll,${xyz('gravity.%')},${xyz('rotationRate.%')},${xyz('userAcceleration.%')}`, (m) => [
        m.n,
        0.1,
        m.v(),
        m.w(RAD),
        m.l(),
      ]),
      { options: { rate: 50 } },
    ],
    'Core Motion, with its sign stated': [
      csv(`time,${xyz('gravity.%')},${xyz('rotationRate.%')},${xyz('userAcceleration.%')}`, (m) => [
        m.t,
        m.v(-1),
        m.w(RAD),
        m.l(-1),
      ]),
      { options: { accelSign: 'ios' } },
    ],
    SensorLog: [
      csv(
        `loggingTime(txt),${xyz('accelerometerAcceleration#(G)')},${xyz('gyroRotation#(rad/s)')},${xyz('motionRotationRate#(rad/s)')},${xyz('motionUserAcceleration#(G)')},${xyz('motionGravity#(G)')}`,
        (m) => [`2023-08-18 ${m.clock} +0200`, m.a(), m.w(RAD), m.w(RAD), m.l(), m.v()],
      ),
    ],
    'an acceleration that lacks the gravity beside it': [
      csv(`time,${xyz('acc_% (g)')},${xyz('grav_% (m/s2)')}`, (m) => [m.t, m.l(), m.v(G)]),
      { turns: false },
    ],
    'an acceleration that holds the gravity beside it': [
      csv(`time,${xyz('acc_% (g)')},${xyz('grav_% (m/s2)')}`, (m) => [m.t, m.a(), m.v(G)]),
      { turns: false },
    ],
    "a browser's motion events": [
      csv(`time,${xyz('acceleration.% (m/s2)')},${xyz('accelerationIncludingGravity.% (m/s2)')}`, (m) => [
        m.t,
        m.l(G),
        m.a(G),
      ]),
      { turns: false },
    ],
    "Sensor Logger's watch": [
      csv(`time,seconds_elapsed,${xyz('rotationRate#')},${xyz('gravity#')},${xyz('acceleration#')}`, (m) => [
        `${EPOCH + m.ms}000000`,
        m.t,
        m.w(RAD),
        m.v(),
        m.l(),
      ]),
    ],
    "Sensor Logger's watch, standardised": [
      csv(`time,seconds_elapsed,${xyz('rotationRate#')},${xyz('gravity#')},${xyz('acceleration#')}`, (m) => [
        `${EPOCH + m.ms}000000`,
        m.t,
        m.w(RAD),
        m.v(G),
        m.l(G),
      ]),
      { told: [/in m\/s2/] },
    ],
    "Sensor Logger's headphones, with acceleration in g beside gravity in m/s2": [
      csv(
        `time,seconds_elapsed,${xyz('rotationRate#')},${xyz('gravity#')},${xyz('acceleration#')},devicelocation`,
        (m) => [`${EPOCH + m.ms}000000`, m.t, m.w(RAD), m.v(G), m.l(), 'left'],
      ),
    ],
    "Sensor Logger's headphones, standardised": [
      {
        'take.csv': csv(
          `time,seconds_elapsed,${xyz('rotationRate#')},${xyz('gravity#')},${xyz('acceleration#')},devicelocation`,
          (m) => [`${EPOCH + m.ms}000000`, m.t, m.w(RAD), m.v(G), m.l(G), 'left'],
        ),
        'Metadata.csv': 'version,platform,standardisation\n3,ios,true',
      },
    ],
    "Sensor Logger's uncalibrated accelerometer, which is in g on iOS": [
      { 'AccelerometerUncalibrated.csv': logger((m) => m.a()) },
      { turns: false, told: [/is in g/] },
    ],
    'a phyphox experiment that states no units': [
      {
        'Acceleration.csv': csv(`time,${xyz('Acceleration %')}`, (m) => [m.t, m.a(G)]),
        'Gyroscope.csv': csv(`time,${xyz('Gyroscope %')}`, (m) => [m.t, m.w(RAD)]),
        'meta/device.csv': '"property","value"\n"version","1.1.11"\n"fileFormat","1.15"',
      },
    ],
    'a unit for each column': [
      csv('time,acc_x (g),acc_y (mg),acc_z (m/s2),gyr_x,gyr_y,gyr_z (rad/s)', (m) => [
        m.t,
        m.a()[0],
        m.a(1000)[1],
        m.a(G)[2],
        m.w(RAD),
      ]),
    ],
    'gravity with no unit beside acceleration in another': [
      csv(`time,${xyz('linear_acc_% (g)')},${xyz('grav_%')}`, (m) => [m.t, m.l(), m.v(G)]),
      { turns: false },
    ],
    'units among other brackets': [
      csv(`time,${xyz('Acc [m/s2] # (filtered)')},${xyz('Gyro 1.# (IM) [rad/sec]')}`, (m) => [m.t, m.a(G), m.w(RAD)]),
    ],
    'Gulf Coast, whose header is a comment': [
      `${csv(';Title, http://www.gcdataconcepts.com, X2-2\n;Gain, high\n;Headers, time,Ax,Ay,Az', (m) => [m.t, m.a(13108, 0)])};shutdown: switched off\n`,
      { turns: false },
    ],
    'Gulf Coast at its low gain': [
      csv(';Title, http://www.gcdataconcepts.com, X2-2\n;Gain, low\n;Time, Ax, Ay, Az', (m) => [m.t, m.a(6554, 0)]),
      { turns: false },
    ],
    'a rate in E notation': [csv('Sampling frequency: 5.0e+001\nax,ay,az', (m) => m.a()), { turns: false }],
    'a header after "# Columns:"': [csv('# Columns: time,ax,ay,az', (m) => [m.t, m.a()]), { turns: false }],
    "SensorLog, by the sensor's clock and not the time of writing": [
      csv(`loggingTime(txt),accelerometerTimestamp_sinceReboot(s),${xyz('accelerometerAcceleration#(G)')}`, (m) => [
        `2023-08-18 ${moment(m.n % 20 === 5 ? m.n + 1 : m.n).clock}`,
        500 + m.t,
        m.a(),
      ]),
      { turns: false },
    ],
    'Delsys, whose faster channel has times of its own': [
      `${csv(`X [s],EMG 1 [V],${xyz('X [s],Acc 1.# [g]')}`, (m) => [m.t / 8, 0.001, m.a().flatMap((value) => [m.t, value])])}0.5,0.001,,,,,,\n0.51,0.001,0,0,0,0,0,0\n`,
      { turns: false },
    ],
    'Sensor Logger on iOS': [loggerOn('ios', false, -1)],
    'Sensor Logger on iOS, standardised': [loggerOn('ios', true, 1)],
    'Sensor Logger on Android': [loggerOn('android', false, 1)],
    "Sensor Logger's JSON on iOS": [
      JSON.stringify([
        ...each(({ ms, t, l, v }) =>
          Object.entries({ Accelerometer: l(-G), Gravity: v(-G) }).map(([sensor, values]) => ({
            sensor,
            time: `${EPOCH + ms}000000`,
            seconds_elapsed: t,
            ...object(values),
          })),
        ).flat(),
        { sensor: 'Metadata', platform: 'ios', standardisation: 'false' },
      ]),
      { turns: false },
    ],
    "an x-IMU3's folder": [
      {
        'Inertial.csv': csv(XIO, (m) => [1000 * m.ms, m.w(), m.a()]),
        'HighGAccelerometer.csv': csv(`Timestamp (us),${xyz('# Axis (g)')}`, (m) => [1000 * m.ms, m.a(1, 1)]),
        'EarthAcceleration.csv': csv(`Timestamp (us),${xyz('# Element')},${xyz('# Axis (g)')}`, (m) => [
          1000 * m.ms,
          0,
          0,
          0,
          m.l(),
        ]),
        'Battery.csv': csv('Timestamp (us),Percentage (%),Voltage (V),Charging Status', (m) => [
          1000 * m.ms,
          99,
          4.1,
          0,
        ]),
        'RotationMatrix.csv': csv(`Timestamp (us),${xyz('X#')}`, (m) => [1000 * m.ms, m.v()]),
      },
    ],
    "an NGIMU's folder": [
      {
        'sensors.csv': csv(XIO, (m) => [1000 * m.ms, m.w(), m.a()]),
        'linear.csv': csv(`Time (s),${xyz('# (g)')}`, (m) => [m.t, m.l()]),
        'earth.csv': csv(`Time (s),${xyz('# (g)')}`, (m) => [m.t, m.l()]),
      },
    ],
    'a weak magnetometer and an accelerometer, both named by their chips': [
      csv(`${HYPER}${xyz('AK8963.%')},${xyz('K330.%')}`, (m) => [12, -9, 14, m.a(G)]),
      { turns: false },
    ],
    'an acceleration beside empty columns of gravity': [
      csv(`time,${xyz('acc_% (g)')},${xyz('grav_%')}`, (m) => [m.t, m.a(), '', '', '']),
      { turns: false },
    ],
    'a folder whose files state no units': [
      {
        'accel.csv': csv('timestamp,x,y,z', (m) => [1.5e12 + 1e6 * m.ms, m.a(G)]),
        'gyro.csv': csv('timestamp,x,y,z', (m) => [1.5e12 + 1e6 * m.ms, m.w(RAD)]),
      },
      { told: [/in m\/s2/, /in rad\/s/] },
    ],
    'WitMotion, whose chip keeps the finer time': [
      csv(
        `Time,Device name,Chip Time(),${xyz('Acceleration #(g)')},${xyz('Angular velocity #(°/s)')},${xyz('Angle #(°)')}`,
        (m) => [moment(m.n - (m.n % 4)).clock, 'WT901(d1:e2)', `2024-3-19 ${m.clock}`, m.a(), m.w(), 1, 2, 3],
      ),
    ],
    "m/s2 and rad/s under Tutti's names": [
      csv('time,ax,ay,az,gx,gy,gz', (m) => [m.t, m.a(G), m.w(RAD)]),
      { told: [/"ax" is in m\/s2/, /"gx" is in rad\/s/] },
    ],
    "rad/s in Tutti's own table": [
      csv('time,sensor,ax,ay,az,gx,gy,gz', (m) => [m.t, 'take', m.a(), m.w(RAD)]),
      { told: [/"gx" is in rad\/s/] },
    ],
    "names that are also Physics Toolbox's": [
      csv('time,ax,ay,az,wx,wy,wz', (m) => [m.t, m.a(), m.w()]),
      { told: [/"ax" is in g/, /"wx" is in deg\/s/] },
    ],
    counts: [
      csv('millis,AcX,AcY,AcZ,Tmp,GyX,GyY,GyZ', (m) => [m.ms, m.a(4096, 0), 30, m.w(131, 0)]),
      { told: [/4096 to 1 g/, /131 to 1 deg\/s/] },
    ],
    'counts that the user states': [
      csv('time,ax,ay,az,gx,gy,gz', (m) => [m.t, m.a(3000, 0), m.w(40, 0)]),
      { options: { accelCounts: 3000, gyroCounts: 40 } },
    ],
    thousandths: [csv('Time,x,y,z', (m) => [m.ms, m.a(1000, 0)]), { turns: false, told: [/in mg/] }],
    'a print with bars': [
      csv('Starting...\nMPU6050 range: 2', (m) =>
        labelled('aX = ? | aY = ? | aZ = ? | tmp = 24 | gX = ? | gY = ? | gZ = ?', [...m.a(), ...m.w()]),
      ),
      { options: { rate: 50 } },
    ],
    'a print for the plotter': [
      csv('y:1,az:2', (m) => labelled('t:?,ax:?,ay:?,az:?', [m.ms, ...m.a()])),
      { turns: false },
    ],
    "a print of two lines, with the IDE's times": [
      csv('', (m) =>
        labelled(
          `${m.clock} -> Acceleration X: ?, Y: ?, Z: ? m/s^2\n${m.clock} -> Rotation X: ?, Y: ?, Z: ? rad/s\n${m.clock} -> `,
          [...m.a(G), ...m.w(RAD)],
        ),
      ),
    ],
    'a print with headings': [
      csv('Sample rate (Hz): 50', (m) => labelled('Accel: X=? Y=? Z=? g\tGyro: X=? Y=? Z=? dps', [...m.a(), ...m.w()])),
    ],
    'Edge Impulse': [
      JSON.stringify(
        {
          payload: {
            interval_ms: 20,
            sensors: [
              ...xyz('acc#')
                .split(',')
                .map((name) => ({ name, units: 'm/s2' })),
              ...xyz('gyr#')
                .split(',')
                .map((name) => ({ name, units: 'N/A' })),
            ],
            values: each((m) => [...m.a(G), ...m.w()]),
          },
        },
        null,
        1,
      ),
      { told: [/"gyrX" is in deg\/s/] },
    ],
    "Movesense's Showcase": [JSON.stringify({ data: movesense((imu) => ({ imu })) })],
    "Movesense's notifications": [movesense((Body) => JSON.stringify({ Body, Uri: 'Meas/IMU6/52' })).join('\n')],
    'notes after the last row': [
      `${csv(`time (s),${xyz('Acc # (g)')}`, (m) => [100 + m.t, m.a()])},,,\n0.02,,,\n0.04,,,\n,Mean X,Mean Y,Mean Z\nAll,0.1,0.2,0.9\n`,
      { turns: false, told: [/2 unreadable skipped/] },
    ],
    'times that are not padded': [
      csv(`time,${xyz('Acc#(g)')}`, (m) => [`2024-9-4 10:1:${Math.floor(m.t)}:${m.ms % 1000}`, m.a()]),
      { turns: false },
    ],
    "a dancer's name that is no vector's": [
      csv(`time,${xyz('Caroline_acc_%')}`, (m) => [m.t, m.a(G)]),
      { turns: false, told: [/in m\/s2/] },
    ],
    'lines that end in CR LF, with a name at the end': [
      csv('time,ax,ay,az,sensor\r', (m) => [m.t, m.a(), 'take\r']),
      { turns: false },
    ],
    'a title that speaks of x, y and z': [
      csv(`Axes,x,y,z\nRange,2g,2g,2g\nSampling frequency;50 Hz\n${xyz('acc_% (g)')}`, (m) => m.a()),
      { turns: false },
    ],
  }),
)('%s', async ([, [contents, { options, told = [], ...traits } = {}]]) => {
  const { samples, warnings, infos } = await read(contents, options);
  expect(new Set(samples.map(({ sensor }) => sensor))).toEqual(new Set(['take']));
  expectMovement(samples, 'take', traits);
  expect(warnings).toEqual(told.map((pattern) => expect.stringMatching(pattern)));
  expect(infos).toEqual([expect.stringMatching(/^[^\n]*1 sensor \(take\) at 50 Hz[^\n]*$/)]);
});

const both = (a, b) => [a.t, a.a(), a.w(), b.a(), b.w()];
const inTurn = (head, names, late = 0) =>
  csv(
    `${head},${xyz('Acc#(g)')},${xyz('As#(°/s)')}`,
    (a, b) => `${[a.t, names[0], a.a(), a.w()]}\n${[b.t + late, names[1], b.a(), b.w()]}`,
  );

test.for(
  Object.entries({
    APDM: [
      ['Left', 'Right Arm'],
      csv(
        `Sample Rate:,50,Hz\nTime,${['Left', 'Right Arm'].map((side) => `${xyz(`${side}/Acceleration/#`)},${xyz(`${side}/Angular Velocity/#`)}`)}\ns,${Array(2).fill(`${xyz('g')},${xyz('deg/s')}`)}`,
        both,
      ),
    ],
    'numbers after the axes': [['1', '2'], csv(`time,${xyz('a%1')},${xyz('g%1')},${xyz('a%2')},${xyz('g%2')}`, both)],
    'names within': [
      ['hand', 'hip'],
      csv(`time,${['hand', 'hip'].map((at) => `${xyz(`acc_${at}_%_g`)},${xyz(`gyro_${at}_%_dps`)}`)}`, both),
    ],
    'the same names twice': [['1', '2'], csv(`time,${Array(2).fill(`${xyz('Acc# (g)')},${xyz('Gyr# (dps)')}`)}`, both)],
    'a header of two lines': [
      ['1', '2'],
      csv(`Time,${Array(2).fill('Accelerometer,,,Gyroscope,,')}\n,${Array(4).fill(xyz('#'))}`, both),
    ],
    "the user's names": [
      ['ana.leftArm', 'ana.rightArm'],
      csv('', both),
      {
        columns: [
          'time',
          ...['leftArm', 'rightArm'].flatMap((limb) =>
            ['ax', 'ay', 'az', 'gx', 'gy', 'gz'].map((axis) => `ana.${limb}.${axis}`),
          ),
        ],
      },
    ],
    DeviceName: [['WT1', 'WT2'], inTurn('time,DeviceName', ['WT1', 'WT2'], 0.003)],
    'a column of ids that take turns': [['7', '8'], inTurn('time,id', [7, 8], 0.003)],
    'a column that alone keeps the times apart': [['links', 'rechts'], inTurn('time,Seite', ['links', 'rechts'])],
  }),
)('two sensors are told apart by %s', async ([, [names, contents, options]]) => {
  const { samples } = await read(contents, options);
  expect([...new Set(samples.map(({ sensor }) => sensor))]).toEqual(names);
  expectMovement(samples, names[0]);
  expectMovement(samples, names[1], { phase: 2 });
});

test.for(
  Object.entries({
    'angles under a header that Tutti cannot read': [
      csv('Timestamp,Z_acc 1,Roll 1,Pitch 1,Z_acc 2,Roll 2,Pitch 2', (m) => [m.clock, m.a(G), m.w()]),
      /header "Timestamp,Z_acc.*--columns/,
    ],
    'positions, though they are about 1': [csv(`time,${xyz('hand_%')}`, (m) => [m.t, m.v()]), /"hand_x".*--accel-unit/],
    'gravity beside a vector that is not acceleration': [
      csv(`time,${xyz('chip.%')},${xyz('gravity.%')}`, (m) => [m.t, m.w(), m.v(G)]),
      /"chip.x"/,
    ],
    'bare axes that may be rotation': [csv('time,x,y,z', (m) => [m.t, m.w(RAD)]), /--accel-unit.*--gyro-unit/],
    'rows of acceleration and of rotation in turn': [
      csv('time,sensor,x,y,z', (m) => `${[m.t, 'acc', m.a(G)]}\n${[m.t, 'gyro', m.w(RAD / 3)]}`),
      /--accel-unit/,
    ],
    'counts of no usual scale': [csv('time,ax,ay,az', (m) => [m.t, m.a(3000, 0)]), /"ax" is not in g.*--accel-counts/],
    "a converter's counts about its middle": [
      csv(`time,${xyz('acc_%')}`, (m) => [m.t, m.a(100, 0).map((value) => value + 560)]),
      /--accel-counts/,
    ],
    'acceleration without gravity, in no unit': [csv(`time,${xyz('acc_%')}`, (m) => [m.t, m.l(G)]), /--accel-unit/],
    'the rotation of a sensor at rest': [
      csv(`time,${xyz('acc_%')},${xyz('gyro_%')}`, (m) => [m.t, 0, 0, 1, m.l(0.2)]),
      /"gyro_x".*--gyro-unit/,
    ],
    "ActiGraph's activity counts": [csv(ACTIGRAPH.replace('00:00:00', '00:01:00'), (m) => m.a(1000, 0)), /--columns/],
    '513 columns': [
      csv(`time,ax,ay,az,${Array.from({ length: 509 }, (_, i) => `c${i}`)}`, (m) => [m.t, m.a(), Array(509).fill(0)]),
      /513 columns.*up to 512/,
    ],
  }),
)('%s is refused with the reason', ([, [contents, reason]]) => expect(read(contents)).rejects.toThrow(reason));

test.for(
  Object.entries({
    acceleration: [
      csv(`time,${xyz('acc_% (g)')}`, (m) => [m.t, m.a(G)]),
      /read in g, as stated.*it is in m\/s2.*--accel-unit/,
    ],
    rotation: [
      csv(`time,${xyz('acc_% (g)')},${xyz('gyr_% (deg/s)')}`, (m) => [m.t, m.a(), m.w(RAD)]),
      /read in deg\/s, as stated.*it is in rad\/s/,
    ],
    'a flag': [
      csv(`time,${xyz('acc_%')}`, (m) => [m.t, m.a()]),
      /read in m\/s2, as you asked.*it is in g/,
      { accelUnit: 'm/s2' },
    ],
    'the rate': [
      csv(`Sample rate: 100 Hz\ntime (s),${xyz('acc_% (g)')}`, (m) => [m.t, m.a()]),
      /50 samples a second, where 100 are stated/,
    ],
    'the time': [csv(`time (ms),${xyz('acc_% (g)')}`, (m) => [m.t / 10, m.a()]), /no usual rate.*--time-unit/],
    'gravity alone': [csv(`time,${xyz('gravity_% (g)')}`, (m) => [m.t, m.v()]), /gravity alone/],
  }),
)(
  'what is stated of %s is kept, with a warning if the movement contradicts it',
  async ([, [contents, warning, options]]) => {
    expect((await read(contents, options)).warnings).toContainEqual(expect.stringMatching(warning));
  },
);

test('a unit that is detected only after a long rest applies from the first row', async () => {
  const rows = Array.from({ length: 3500 }, (_, n) => {
    const { accel, gyro } = tumbling(Math.max(0, n / 50 - 60));
    return [n / 50, accel, n < 3000 ? [0.001, 0, 0] : times(gyro, RAD)];
  });
  const { samples } = await read([`time,${xyz('acc_% (g)')},${xyz('gyro_%')}`, ...rows].join('\n'));
  expect([samples.length, samples[0].values[3]]).toEqual([3500, expect.closeTo(0.001 / RAD, 6)]);
});

test('rotation in counts of unknown scale is left out, and the acceleration is read', async () => {
  const { samples, warnings } = await read(csv('time,ax,ay,az,gx,gy,gz', (m) => [m.t, 0, 0, 16384, m.l(300, 0)]));
  expect(samples[9].values).toEqual([0, 0, 1, ...NONE]);
  expect(warnings[1]).toMatch(/"gx" is left out.*--gyro-counts/);
});

test('a recording opens whatever its values, and a calibrated sensor reaches its calibration unconverted', async () => {
  const recording = (counts) => csv('time,sensor,ax,ay,az,gx,gy,gz', (m) => [m.t, 'a', 0, 0, counts, '', '', '']);
  const odd = await read(recording(700));
  expect([odd.samples[0].values[2], odd.warnings]).toEqual([700, [expect.stringMatching(/makes gravity 700 g/)]]);
  const raw = await read(recording(4096), { asWritten: ['a'] });
  expect([raw.samples[0].values[2], raw.warnings]).toEqual([4096, []]);
});

test('one line says what was read, and what was left out', async () => {
  const { infos } = await read(
    csv(`${HYPER}timestamp,${xyz('LIS3DH.%')},${xyz('GRAVITY.%')}`, (m) => [EPOCH + m.ms, m.a(G), m.v(G)]),
  );
  expect(infos[0].split('take.csv')[1]).toBe(
    ', read as HyperIMU: 1 sensor (take) at 50 Hz; time from "timestamp" in ms; acceleration from "LIS3DH.x" in m/s2; no rotation; left out: GRAVITY.x, GRAVITY.y, GRAVITY.z.',
  );
});

test('a warning names the 65th extra column', async () => {
  const { samples, warnings } = await read(
    csv(`time,ax,${Array.from({ length: 65 }, (_, i) => `c${i + 1}`)}`, (m) => [m.t, 1, Array(65).fill(2)]),
  );
  expect([Object.keys(samples[0].extras).length, warnings]).toEqual([
    64,
    [expect.stringMatching(/64 extra columns, so "c65" is left out/)],
  ]);
});

test('ids that differ only after 64 characters stay two sensors', async () => {
  const long = 'd'.repeat(64);
  const { samples, warnings } = await read(inTurn('time,sensor', [`${long}1`, `${long}2`]));
  expectMovement(samples, long);
  expectMovement(samples, samples[1].sensor, { phase: 2 });
  expect(warnings).toEqual([expect.stringMatching(/cut to 64/), expect.stringMatching(/begin with the same 64/)]);
});
