data N = Z | S N
data Color = Red | Green | Blue
add Z y = y
add (S x) y = S (add x y)
fib n | n < 2 = n
      | otherwise = fib (n-1) + fib (n-2)
coin = 0 ? 1
double x = x + x
insert x ys = x : ys
insert x (y:ys) = y : insert x ys
perm [] = []
perm (x:xs) = insert x (perm xs)
sorted [] = True
sorted [_] = True
sorted (x:y:ys) = x <= y && sorted (y:ys)
psort xs | sorted ys = ys where ys = perm xs
queens n | safe qs = qs where qs = perm [1..n]
safe [] = True
safe (q:qs) = ok q 1 qs && safe qs
ok _ _ [] = True
ok q d (r:rs) = q /= r + d && q /= r - d && ok q (d+1) rs
lst l | xs ++ [e] =:= l = e where xs, e free
loop = loop
from n = n : from (n+1)
primes = sieve (from 2) where sieve (p:xs) = p : sieve (filter (\x -> x `mod` p /= 0) xs)
conj x y = y =:= x + 1 & x =:= 2
fac 0 = 1
fac n | n > 0 = n * fac (n-1)
nat = 0 ? nat + 1
