-- What every Curry program can use. Lists and tuples are built in, and so are
-- + - * div mod quot rem == =:= <= ord chr seq failed.

infixr 9 .
infixl 9 !!
infixr 8 ^
infixl 7 *, `div`, `mod`, `quot`, `rem`
infixl 6 +, -
infixr 5 ++
infix  4 ==, /=, ===, /==, =:=, <, <=, >, >=, `elem`, `notElem`
infixr 3 &&
infixr 2 ||
infixr 0 $, $!, `seq`, &, &>, ?

data Bool = False | True
data Ordering = LT | EQ | GT
data Maybe a = Nothing | Just a
data Either a b = Left a | Right b

-- Choice and constraints

x ? _ = x
_ ? y = y

anyOf (x:xs) = x ? anyOf xs
unknown = _
success = True
solve True = True
error _ = failed
undefined = failed

-- Both sides are needed, so either may go first while the other waits for a variable.
True  & x     = x
False & True  = False
False & False = False

True &> x = x

-- Truth values

ifThenElse True  x _ = x
ifThenElse False _ y = y

True  && x = x
False && _ = False

True  || _ = True
False || x = x

not True  = False
not False = True

otherwise = True

-- Comparison

x /= y = not (x == y)
x === y = x == y
x /== y = not (x == y)
x < y = not (y <= x)
x > y = not (x <= y)
x >= y = y <= x

compare x y | x == y    = EQ
            | x <= y    = LT
            | otherwise = GT

min x y = if x <= y then x else y
max x y = if x <= y then y else x

-- Integers

negate n = 0 - n
abs n = if 0 <= n then n else 0 - n
signum n = max (-1) (min 1 n)
subtract m n = n - m
succ n = n + 1
pred n = n - 1
even n = n `mod` 2 == 0
odd n = n `mod` 2 == 1
divMod m n = (div m n, mod m n)
quotRem m n = (quot m n, rem m n)
gcd m n = if n == 0 then abs m else gcd n (m `rem` n)
lcm m n = if m * n == 0 then 0 else abs (m * n) `div` gcd m n

x ^ n | n == 0 = 1
      | n > 0  = if even n then (x * x) ^ (n `div` 2) else x * x ^ (n - 1)

enumFrom n = n : enumFrom (n + 1)
enumFromTo m n = if m <= n then m : enumFromTo (m + 1) n else []
enumFromThen m n = iterate (+ (n - m)) m
enumFromThenTo m n end = takeWhile (if m <= n then (<= end) else (>= end)) (enumFromThen m n)

-- Functions and pairs

id x = x
const x _ = x
flip f x y = f y x
(f . g) x = f (g x)
f $ x = f x
f $! x = x `seq` f x
until done f x = if done x then x else until done f (f x)

fst (x, _) = x
snd (_, y) = y
curry f x y = f (x, y)
uncurry f pair = f (fst pair) (snd pair)

maybe x _ Nothing  = x
maybe _ f (Just y) = f y

either f _ (Left x)  = f x
either _ g (Right y) = g y

-- Lists

head (x:_) = x
tail (_:xs) = xs

last [x]      = x
last (_:y:ys) = last (y:ys)

init [_]      = []
init (x:y:ys) = x : init (y:ys)

null []    = True
null (_:_) = False

[]     ++ ys = ys
(x:xs) ++ ys = x : xs ++ ys

length []     = 0
length (_:xs) = 1 + length xs

(x:xs) !! n | n == 0 = x
            | n > 0  = xs !! (n - 1)

map _ []     = []
map f (x:xs) = f x : map f xs

filter _ []     = []
filter p (x:xs) = if p x then x : filter p xs else filter p xs

foldr _ z []     = z
foldr f z (x:xs) = f x (foldr f z xs)

foldl _ z []     = z
foldl f z (x:xs) = foldl f (f z x) xs

foldr1 _ [x]      = x
foldr1 f (x:y:ys) = f x (foldr1 f (y:ys))

foldl1 f (x:xs) = foldl f x xs

scanl f z list = z : case list of
  []   -> []
  x:xs -> scanl f (f z x) xs

concat []       = []
concat (xs:xss) = xs ++ concat xss

concatMap _ []     = []
concatMap f (x:xs) = f x ++ concatMap f xs

reverse list = onto [] list
  where onto done []     = done
        onto done (x:xs) = onto (x:done) xs

and xs = foldr (&&) True xs
or xs = foldr (||) False xs
any p xs = or (map p xs)
all p xs = and (map p xs)
elem x xs = any (x ==) xs
notElem x xs = not (elem x xs)
sum xs = foldr (+) 0 xs
product xs = foldr (*) 1 xs
maximum xs = foldr1 max xs
minimum xs = foldr1 min xs

lookup _   []              = Nothing
lookup key ((k, v) : rest) = if key == k then Just v else lookup key rest

iterate f x = x : iterate f (f x)
repeat x = x : repeat x
replicate n x = take n (repeat x)
cycle (x:xs) = x : xs ++ cycle (x:xs)

take n list = if n <= 0 then [] else case list of
  []   -> []
  x:xs -> x : take (n - 1) xs

drop n list = if n <= 0 then list else case list of
  []   -> []
  _:xs -> drop (n - 1) xs

splitAt n xs = (take n xs, drop n xs)

takeWhile _ []     = []
takeWhile p (x:xs) = if p x then x : takeWhile p xs else []

dropWhile _ []     = []
dropWhile p (x:xs) = if p x then dropWhile p xs else x : xs

span _ [] = ([], [])
span p (x:xs) | p x       = let rest = span p xs in (x : fst rest, snd rest)
              | otherwise = ([], x : xs)

break p xs = span (not . p) xs

zip xs ys = zipWith (,) xs ys
zip3 xs ys zs = zipWith3 (,,) xs ys zs

zipWith _ []     _      = []
zipWith _ (_:_)  []     = []
zipWith f (x:xs) (y:ys) = f x y : zipWith f xs ys

zipWith3 f xs ys zs = zipWith ($) (zipWith f xs ys) zs
unzip pairs = (map fst pairs, map snd pairs)

-- Characters (ASCII) and strings

isDigit c = '0' <= c && c <= '9'
isUpper c = 'A' <= c && c <= 'Z'
isLower c = 'a' <= c && c <= 'z'
isAlpha c = isUpper c || isLower c
isAlphaNum c = isAlpha c || isDigit c
isSpace c = c == ' ' || '\t' <= c && c <= '\r'

words text = case break isSpace (dropWhile isSpace text) of
  ([], _)      -> []
  (word, rest) -> word : words rest

unwords []       = []
unwords (w:rest) = w ++ concatMap (' ' :) rest

lines []     = []
lines (c:cs) = case break (== '\n') (c:cs) of (line, rest) -> line : lines (drop 1 rest)

unlines rows = concatMap (++ "\n") rows
