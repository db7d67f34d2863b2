-- Listen für Anfänger
module Lists where

data Nat = Z | S Nat

size :: [a] -> Nat
size [] = Z
size (_ : xs) = S (size xs)

twice xs = both
  where
    both = xs ++ xs

sign n
  | n < 0 = "minus"
  | otherwise = case n of
      0 -> "null"
      _ -> "plus"

main = (size (twice [1, 2]), sign 3, 'x')
