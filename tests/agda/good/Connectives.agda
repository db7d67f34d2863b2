-- Propositions as types, in ASCII: connectives, negation and quantifiers.
module Connectives where

data Void : Set where
data One : Set where one : One
data Both (p q : Set) : Set where both : p -> q -> Both p q
data Either (p q : Set) : Set where this : p -> Either p q ; that : q -> Either p q

data Some {D : Set} (P : D -> Set) : Set
  where witness : (d : D) -> (proof : P d) -> (Some P)

Not : Set -> Set ; Not p = p -> Void

explode : {p : Set} -> Void -> p
explode ()

flip : {p q : Set} -> Both p q -> Both q p
flip (both a b) = both b a

spread : {p q r : Set} -> Both (Either p q) r
  -> Either (Both p r) (Both q r)
spread (both (this a) c) = this (both a c)
spread (both (that b) c) = that (both b c)

regroup : forall {p q r} -> Either (Either p q) r -> Either p (Either q r)
regroup (this (this a)) = this a
regroup (this (that b)) = that (this b)
regroup (that c) = that (that c)

twice : {p : Set} -> p -> Not (Not p)
twice a k = k a

thrice : {p : Set} -> Not (Not (Not p)) -> Not p
thrice k = \ a -> k (twice a)

neither : {p q : Set} -> Not (Either p q) -> Both (Not p) (Not q)
neither k = both (\ a -> k (this a)) (\ b -> k (that b))

not-both : {p q : Set} -> Either (Not p) (Not q) -> Not (Both p q)
not-both = \ { (this k) (both a _) -> k a ; (that k) (both _ b) -> k b }

irrefutable : {p : Set} -> Not (Not (Either p (Not p)))
irrefutable k = k (that \ a -> k (this a))

{- Classical logic has to be assumed. {- Comments nest. -} -}
postulate
  middle : (p : Set) -> Either p (Not p)

stable : {p : Set} -> Not (Not p) -> p
stable {p} k with middle p
... | this a = a
... | that n = explode (k n)

weaken : {D : Set} (P Q : D -> Set) -> Some (\ d -> Both (P d) (Q d)) -> Some (\ d -> P d)
weaken P Q (witness d (both a _)) = witness d a

exchange : {D E : Set} {R : D -> E -> Set}
  -> Some (\ d -> Some (\ e -> R d e)) -> Some \ e -> Some \ d -> R d e
exchange (witness d (witness e r)) = witness e (witness d r)

value : {D : Set} {P : D -> Set} -> Some P -> D
value (witness d _) = d

reason : {D : Set} {P : D -> Set} (s : Some P) -> P (value s)
reason (witness _ r) = r

choice : {D E : Set} {R : D -> E -> Set}
  -> ((d : D) -> Some (\ e -> R d e)) -> Some {D -> E} (\ f -> (d : D) -> R d (f d))
choice h = witness (\ d -> value (h d)) (\ d -> reason (h d))

none : {D : Set} {P : D -> Set} -> Not (Some P) -> forall d -> Not (P d)
none k d a = k (witness d a)
