-- Each comment with an arrow gives all the values of a function.
module Tour where

import Prelude hiding (last, lookup)

infixr 5 +++

data Tree a = Leaf a | Node (Tree a) a (Tree a) deriving (Eq, Show)
data Expr = Num Int | Expr :+: Expr | Expr :*: Expr
data Colour = Red | Green | Blue
newtype Box a = Box a
infixl 6 :+:
infixl 7 :*:

-- total ==> 6
total = add (Node (Leaf 1) 2 (Leaf 3))
  where
    add t
      = case t of
          (Leaf v)     -> v
          (Node l v r) -> add l + v + add r

-- later ==> 42
later = let a = 3 * b
            b = 7
        in 2 * a

-- tenth ==> 55
tenth = numbers !! 10
  where numbers = from 0 1
        from a b = a : from b (a + b)

last list | front ++ [item] =:= list = item where front, item free
-- final ==> 3
final = last [1, 2, 3]

value (Num n)   = n
value (a :+: b) = value a + value b
value (a :*: b) = value a * value b
-- evaluated ==> 7
evaluated = value $ Num 1 :+: Num 2 :*: Num 3

[]     +++ ys = ys
(x:xs) +++ ys = x : xs +++ ys
-- joined ==> True
joined = "ab" +++ ['c' .. 'e'] +++ "\n" == "abcde\n" && unwords (reverse (words " a bc  d")) == "d bc a"

classify n = case n of
  0             -> 10
  -1            -> 20
  m | m > limit -> 30
    where limit = 5
  3             -> 40
  _             -> 50
-- classes ==> True
classes = map classify [0, -1, 9, 3, 4] == [10, 20, 30, 40, 50]

greeting s = case s of { "hi" -> 1; 'h':_ -> 2; "" -> 3; _ -> 4 }
-- greetings ==> True
greetings = map greeting ["hi", "his", "h", "", "a"] == [1, 2, 2, 3, 4]

-- lazy ==> 3
lazy = let (a, b) = failed in case (1, a) of { (0, True) -> b; _ -> 3 }

-- shared ==> 0; 2
shared = let c = 0 ? 1; get _ = c in get () + (\_ -> c) ()

-- unshared ==> 0; 1; 2
unshared = let get _ = 0 ? 1 in get () + get ()

-- section ==> 0; 2
section = sum (map (+ (0 ? 1)) [0, 0])

-- paired ==> 3; 7
paired = a + b where (a, b) = (1, 2) ? (3, 4)

-- flexible ==> 1; 2
flexible = fcase Red of { Red -> 1; _ -> 2 }

-- fresh ==> True
fresh = let f a = b =:= a where b free in f 1 & f 2

same a a = a
-- repeated ==> Green
repeated = same (Red ? Green) (Green ? Blue)

-- parity ==> True
parity = isEven 10
  where isEven n = n == stop || isOdd (n - 1)
        isOdd n = n /= stop && isEven (n - 1)
        stop = 2 - 2

-- triples ==> True
triples = [(a, b, c) | c <- [1 .. 13], b <- [1 .. c], a <- [1 .. b], let s = a * a, s + b * b == c * c]
  == [(3, 4, 5), (6, 8, 10), (5, 12, 13)]

-- skipping ==> True
skipping = [n | Just n <- [Just 1, Nothing, Just 2]] ++ [9, 7 .. 4] ++ take 2 [0, 5 ..] == [1, 2, 9, 7, 5, 0, 5]

-- composed ==> 18
composed = (foldr (.) id [(* 2), (2 ^), (`div` 2)] 7 +) . (\(Box n) -> n) . head $ map Box (let twos = 2 : twos in twos)

insert x ys     = x : ys
insert x (y:ys) = y : insert x ys
permutation []     = []
permutation (x:xs) = insert x (permutation xs)

-- queens ==> 2413; 3142
queens | safe rows = foldl (\n d -> 10 * n + d) 0 rows
  where rows = permutation [1 .. 4]
        safe []     = True
        safe (q:qs) = and [abs (q - r) /= d | (d, r) <- zip [1 ..] qs] && safe qs

-- library ==> True
library = and
  [ gcd 12 (-18) == 6, lcm 4 6 == 12, signum (-4) == -1, compare Red Blue == LT, maximum "abc" == 'c'
  , scanl (+) 0 [1, 2] == [0, 1, 3], span even [2, 3, 4] == ([2], [3, 4]), take 3 (cycle [1, 2]) == [1, 2, 1]
  , lines (unlines ["a", "", "b"]) == ["a", "", "b"], unzip (zip [1, 2] "abc") == ([1, 2], "ab")
  , zip3 [1] [2] [3] == [(1, 2, 3)], Prelude.lookup 2 [(1, Red), (2, Blue)] == Just Blue, Prelude.last [1, 2] == 2
  , init [1, 2] == [1], splitAt 1 [1, 2] == ([1], [2]), until (> 9) (* 2) 1 == 16, divMod (-7) 2 == (-4, 1)
  ]
