-- Matching on indexed families: dots, absurd cases, as-patterns and named implicit arguments.
module Families where

data ℕ : Set where
  zero : ℕ
  suc : ℕ → ℕ
{-# BUILTIN NATURAL ℕ #-}

infixl 6 _+_
_+_ : ℕ → ℕ → ℕ
zero + n = n
suc m + n = suc (m + n)

data ⊥ : Set where

infix 4 _≡_
data _≡_ {A : Set} (x : A) : A → Set where
  refl : x ≡ x

data Colour : Set where red blue : Colour

data Paint : Colour → Set where
  rust : Paint red
  mixed : (c : Colour) → Paint c

price : (c : Colour) → Paint c → ℕ
price red rust = 0
price red (mixed red) = 1
price blue p = 2

price′ : (c : Colour) → Paint c → Colour
price′ .red rust = blue
price′ c (mixed .c) = c

infixr 5 _∷_ _++_
data Vec (A : Set) : ℕ → Set where
  [] : Vec A 0
  _∷_ : ∀ {n} → A → Vec A n → Vec A (suc n)

_++_ : ∀ {A m n} → Vec A m → Vec A n → Vec A (m + n)
[] ++ ys = ys
(x ∷ xs) ++ ys = x ∷ xs ++ ys

last : ∀ {A n} → Vec A (suc n) → A
last (x ∷ []) = x
last (_ ∷ rest@(_ ∷ _)) = last rest

copies : ∀ {A n} → A → Vec A n
copies {n = zero} x = []
copies {A} {n = suc k} x = _∷_ {n = k} x (copies {A = A} x)

apply : ∀ {A B n} → Vec (A → B) n → Vec A n → Vec B n
apply [] [] = []
apply (f ∷ fs) (x ∷ xs) = f x ∷ apply fs xs

transpose : ∀ {A m n} → Vec (Vec A n) m → Vec (Vec A m) n
transpose [] = copies []
transpose (row ∷ rows) = apply (apply (copies _∷_) row) (transpose rows)

rest-size : ∀ {A n} → Vec A (suc n) → ℕ
rest-size (_∷_ {n = k} _ _) = k

measure : ({A : Set} {n : ℕ} → Vec A n → ℕ) → ℕ
measure f = f (0 ∷ [])

sizes : measure (λ {A} {n} _ → n) ≡ measure (λ {A = B} {n = k} _ → k)
sizes = refl

data Image {A B : Set} (f : A → B) : B → Set where
  image : (x : A) → Image f (f x)

inverse : {A B : Set} (f : A → B) (y : B) → Image f y → A
inverse f .(f x) (image x) = x

data Order : ℕ → ℕ → Set where
  less : ∀ m k → Order m (suc (m + k))
  same : ∀ m → Order m m
  more : ∀ m k → Order (suc (m + k)) m

order : ∀ m n → Order m n
order zero zero = same 0
order zero (suc n) = less 0 n
order (suc m) zero = more 0 m
order (suc m) (suc n) with order m n
order (suc m) (suc .(suc (m + k))) | less .m k = less (suc m) k
order (suc m) (suc .m) | same .m = same (suc m)
order (suc .(suc (n + k))) (suc n) | more .n k = more (suc n) k

suc-injective : ∀ {m n} → suc m ≡ suc n → m ≡ n
suc-injective {m} {.m} refl = refl

acyclic : ∀ {n} → n ≡ suc n → ⊥
acyclic ()

unique : {A : Set} {x y : A} (p q : x ≡ y) → p ≡ q
unique refl refl = refl

hidden : {_ : ⊥} → ℕ
hidden {}

example : transpose ((1 ∷ 2 ∷ []) ∷ []) ≡ (1 ∷ []) ∷ (2 ∷ []) ∷ []
example = refl
