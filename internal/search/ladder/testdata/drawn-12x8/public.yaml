version: 1
machines: [m0, m1, m2, m3, m4, m5, m6, m7]
jobs:
  - name: j0
    consumer: c2
    operations:
      - {machine: m2, duration: 17}
      - {machine: m0, duration: 1}
      - {machine: m5, duration: 13}
      - {machine: m1, duration: 97}
      - {machine: m6, duration: 43}
      - {machine: m4, duration: 79}
      - {machine: m7, duration: 34}
      - {machine: m3, duration: 80}
  - name: j1
    consumer: c1
    operations:
      - {machine: m1, duration: 14}
      - {machine: m3, duration: 71}
      - {machine: m2, duration: 62}
      - {machine: m4, duration: 17}
      - {machine: m7, duration: 58}
      - {machine: m0, duration: 72}
      - {machine: m5, duration: 60}
      - {machine: m6, duration: 11}
  - name: j2
    consumer: c0
    operations:
      - {machine: m5, duration: 65}
      - {machine: m3, duration: 54}
      - {machine: m1, duration: 88}
      - {machine: m2, duration: 50}
      - {machine: m0, duration: 52}
      - {machine: m7, duration: 26}
      - {machine: m6, duration: 66}
      - {machine: m4, duration: 67}
  - name: j3
    consumer: c1
    operations:
      - {machine: m0, duration: 20}
      - {machine: m6, duration: 38}
      - {machine: m5, duration: 97}
      - {machine: m4, duration: 76}
      - {machine: m2, duration: 99}
      - {machine: m3, duration: 48}
      - {machine: m1, duration: 26}
      - {machine: m7, duration: 98}
  - name: j4
    consumer: c0
    operations:
      - {machine: m3, duration: 13}
      - {machine: m2, duration: 12}
      - {machine: m4, duration: 98}
      - {machine: m1, duration: 23}
      - {machine: m6, duration: 69}
      - {machine: m7, duration: 1}
      - {machine: m0, duration: 43}
      - {machine: m5, duration: 67}
  - name: j5
    consumer: c1
    operations:
      - {machine: m6, duration: 15}
      - {machine: m5, duration: 43}
      - {machine: m1, duration: 40}
      - {machine: m7, duration: 66}
      - {machine: m2, duration: 98}
      - {machine: m3, duration: 41}
      - {machine: m0, duration: 59}
      - {machine: m4, duration: 67}
  - name: j6
    consumer: c2
    operations:
      - {machine: m7, duration: 35}
      - {machine: m1, duration: 36}
      - {machine: m2, duration: 15}
      - {machine: m6, duration: 17}
      - {machine: m5, duration: 77}
      - {machine: m4, duration: 73}
      - {machine: m0, duration: 85}
      - {machine: m3, duration: 64}
  - name: j7
    consumer: c2
    operations:
      - {machine: m6, duration: 70}
      - {machine: m4, duration: 3}
      - {machine: m7, duration: 14}
      - {machine: m5, duration: 8}
      - {machine: m3, duration: 91}
      - {machine: m1, duration: 98}
      - {machine: m2, duration: 93}
      - {machine: m0, duration: 53}
  - name: j8
    consumer: c2
    operations:
      - {machine: m0, duration: 59}
      - {machine: m4, duration: 57}
      - {machine: m7, duration: 27}
      - {machine: m2, duration: 66}
      - {machine: m6, duration: 93}
      - {machine: m1, duration: 62}
      - {machine: m5, duration: 32}
      - {machine: m3, duration: 80}
  - name: j9
    consumer: c1
    operations:
      - {machine: m5, duration: 78}
      - {machine: m3, duration: 16}
      - {machine: m0, duration: 19}
      - {machine: m4, duration: 57}
      - {machine: m7, duration: 80}
      - {machine: m1, duration: 59}
      - {machine: m6, duration: 67}
      - {machine: m2, duration: 22}
  - name: j10
    consumer: c0
    operations:
      - {machine: m1, duration: 17}
      - {machine: m0, duration: 4}
      - {machine: m3, duration: 33}
      - {machine: m7, duration: 20}
      - {machine: m6, duration: 60}
      - {machine: m2, duration: 53}
      - {machine: m4, duration: 26}
      - {machine: m5, duration: 58}
  - name: j11
    consumer: c0
    operations:
      - {machine: m1, duration: 40}
      - {machine: m7, duration: 47}
      - {machine: m4, duration: 91}
      - {machine: m0, duration: 64}
      - {machine: m6, duration: 98}
      - {machine: m3, duration: 23}
      - {machine: m2, duration: 70}
      - {machine: m5, duration: 39}
