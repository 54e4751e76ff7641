// BigInt literals live in a table of their own.
var big = 2n ** 64n;
print(big, -big + 0xffn, typeof big, 1n < 2);
