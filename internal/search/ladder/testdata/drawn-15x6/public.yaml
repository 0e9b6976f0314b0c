version: 1
machines: [m0, m1, m2, m3, m4, m5]
jobs:
  - name: j0
    consumer: c2
    operations:
      - {machine: m0, duration: 99}
      - {machine: m1, duration: 5}
      - {machine: m2, duration: 51}
      - {machine: m4, duration: 23}
      - {machine: m3, duration: 17}
      - {machine: m5, duration: 82}
  - name: j1
    consumer: c0
    operations:
      - {machine: m1, duration: 38}
      - {machine: m3, duration: 7}
      - {machine: m2, duration: 13}
      - {machine: m0, duration: 4}
      - {machine: m4, duration: 36}
      - {machine: m5, duration: 24}
  - name: j2
    consumer: c1
    operations:
      - {machine: m4, duration: 21}
      - {machine: m2, duration: 20}
      - {machine: m3, duration: 37}
      - {machine: m5, duration: 44}
      - {machine: m1, duration: 55}
      - {machine: m0, duration: 51}
  - name: j3
    consumer: c1
    operations:
      - {machine: m4, duration: 41}
      - {machine: m2, duration: 60}
      - {machine: m0, duration: 68}
      - {machine: m5, duration: 21}
      - {machine: m3, duration: 7}
      - {machine: m1, duration: 6}
  - name: j4
    consumer: c2
    operations:
      - {machine: m5, duration: 31}
      - {machine: m4, duration: 32}
      - {machine: m1, duration: 71}
      - {machine: m3, duration: 7}
      - {machine: m0, duration: 57}
      - {machine: m2, duration: 13}
  - name: j5
    consumer: c2
    operations:
      - {machine: m5, duration: 87}
      - {machine: m3, duration: 34}
      - {machine: m1, duration: 10}
      - {machine: m2, duration: 71}
      - {machine: m4, duration: 68}
      - {machine: m0, duration: 42}
  - name: j6
    consumer: c0
    operations:
      - {machine: m4, duration: 5}
      - {machine: m5, duration: 88}
      - {machine: m2, duration: 58}
      - {machine: m3, duration: 28}
      - {machine: m0, duration: 91}
      - {machine: m1, duration: 9}
  - name: j7
    consumer: c3
    operations:
      - {machine: m3, duration: 42}
      - {machine: m4, duration: 57}
      - {machine: m1, duration: 63}
      - {machine: m0, duration: 9}
      - {machine: m5, duration: 99}
      - {machine: m2, duration: 42}
  - name: j8
    consumer: c3
    operations:
      - {machine: m5, duration: 32}
      - {machine: m3, duration: 3}
      - {machine: m4, duration: 80}
      - {machine: m1, duration: 42}
      - {machine: m0, duration: 95}
      - {machine: m2, duration: 91}
  - name: j9
    consumer: c1
    operations:
      - {machine: m5, duration: 12}
      - {machine: m0, duration: 93}
      - {machine: m4, duration: 65}
      - {machine: m1, duration: 4}
      - {machine: m2, duration: 77}
      - {machine: m3, duration: 14}
  - name: j10
    consumer: c2
    operations:
      - {machine: m0, duration: 29}
      - {machine: m3, duration: 45}
      - {machine: m1, duration: 27}
      - {machine: m2, duration: 43}
      - {machine: m4, duration: 19}
      - {machine: m5, duration: 82}
  - name: j11
    consumer: c3
    operations:
      - {machine: m0, duration: 78}
      - {machine: m3, duration: 24}
      - {machine: m4, duration: 44}
      - {machine: m5, duration: 42}
      - {machine: m1, duration: 68}
      - {machine: m2, duration: 1}
  - name: j12
    consumer: c1
    operations:
      - {machine: m3, duration: 77}
      - {machine: m5, duration: 70}
      - {machine: m2, duration: 7}
      - {machine: m4, duration: 84}
      - {machine: m1, duration: 32}
      - {machine: m0, duration: 72}
  - name: j13
    consumer: c0
    operations:
      - {machine: m0, duration: 9}
      - {machine: m1, duration: 65}
      - {machine: m5, duration: 94}
      - {machine: m2, duration: 22}
      - {machine: m3, duration: 1}
      - {machine: m4, duration: 77}
  - name: j14
    consumer: c0
    operations:
      - {machine: m4, duration: 35}
      - {machine: m1, duration: 78}
      - {machine: m0, duration: 39}
      - {machine: m2, duration: 95}
      - {machine: m5, duration: 47}
      - {machine: m3, duration: 34}
