// More property names than there are short IDs, so they must compete.
var o = {};
o.hot = 1;
var crowd = [
  o.a0, o.a1, o.a2, o.a3, o.a4, o.a5, o.a6, o.a7, o.a8, o.a9, o.aA, o.aB, o.aC, o.aD, o.aE, o.aF,
  o.b0, o.b1, o.b2, o.b3, o.b4, o.b5, o.b6, o.b7, o.b8, o.b9, o.bA, o.bB, o.bC, o.bD, o.bE, o.bF,
  o.c0, o.c1, o.c2, o.c3, o.c4, o.c5, o.c6, o.c7, o.c8, o.c9, o.cA, o.cB, o.cC, o.cD, o.cE, o.cF,
  o.d0, o.d1, o.d2, o.d3, o.d4, o.d5, o.d6, o.d7, o.d8, o.d9, o.dA, o.dB, o.dC, o.dD, o.dE, o.dF,
  o.e0, o.e1, o.e2, o.e3, o.e4, o.e5, o.e6, o.e7, o.e8, o.e9, o.eA, o.eB, o.eC, o.eD, o.eE, o.eF,
  o.f0, o.f1, o.f2, o.f3, o.f4, o.f5, o.f6, o.f7, o.f8, o.f9, o.fA, o.fB, o.fC, o.fD, o.fE, o.fF,
  o.g0, o.g1, o.g2, o.g3, o.g4, o.g5, o.g6, o.g7, o.g8, o.g9, o.gA, o.gB, o.gC, o.gD, o.gE, o.gF,
  o.h0, o.h1, o.h2, o.h3, o.h4, o.h5, o.h6, o.h7, o.h8, o.h9, o.hA, o.hB, o.hC, o.hD, o.hE, o.hF,
  o.i0, o.i1, o.i2, o.i3, o.i4, o.i5, o.i6, o.i7, o.i8, o.i9, o.iA, o.iB, o.iC, o.iD, o.iE, o.iF,
  o.j0, o.j1, o.j2, o.j3, o.j4, o.j5, o.j6, o.j7, o.j8, o.j9, o.jA, o.jB, o.jC, o.jD, o.jE, o.jF,
  o.k0, o.k1, o.k2, o.k3, o.k4, o.k5, o.k6, o.k7, o.k8, o.k9, o.kA, o.kB, o.kC, o.kD, o.kE, o.kF,
  o.l0, o.l1, o.l2, o.l3, o.l4, o.l5, o.l6, o.l7, o.l8, o.l9, o.lA, o.lB, o.lC, o.lD, o.lE, o.lF,
  o.m0, o.m1, o.m2, o.m3, o.m4, o.m5, o.m6, o.m7, o.m8, o.m9, o.mA, o.mB, o.mC, o.mD, o.mE, o.mF,
  o.n0, o.n1, o.n2, o.n3, o.n4, o.n5, o.n6, o.n7, o.n8, o.n9, o.nA, o.nB, o.nC, o.nD, o.nE, o.nF,
  o.o0, o.o1, o.o2, o.o3, o.o4, o.o5, o.o6, o.o7, o.o8, o.o9, o.oA, o.oB, o.oC, o.oD, o.oE, o.oF,
  o.p0, o.p1, o.p2, o.p3, o.p4, o.p5, o.p6, o.p7, o.p8, o.p9, o.pA, o.pB, o.pC, o.pD, o.pE, o.pF,
];
print(o.hot + o.hot + o.hot, o.cold);
