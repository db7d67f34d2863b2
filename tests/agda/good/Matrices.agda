-- Vectors and matrices as functions on finite sets.
module Matrices where

data ℕ : Set where
  zero : ℕ
  suc : ℕ → ℕ
{-# BUILTIN NATURAL ℕ #-}

infixl 6 _+_
_+_ : ℕ → ℕ → ℕ
zero + n = n
suc m + n = suc (m + n)

infix 4 _≡_
data _≡_ {A : Set} (x : A) : A → Set where
  refl : x ≡ x

cong : {A B : Set} (f : A → B) {x y : A} → x ≡ y → f x ≡ f y
cong f refl = refl

sym : {A : Set} {x y : A} → x ≡ y → y ≡ x
sym refl = refl

trans : {A : Set} {x y z : A} → x ≡ y → y ≡ z → x ≡ z
trans refl q = q

data Fin : ℕ → Set where
  zero : {n : ℕ} → Fin (suc n)
  suc : {n : ℕ} → Fin n → Fin (suc n)

Row : Set → ℕ → Set
Row A n = Fin n → A

Matrix : Set → ℕ → ℕ → Set
Matrix A m n = Row (Row A n) m

empty : {A : Set} → Row A 0
empty = λ ()

push : ∀ {A n} → A → Row A n → Row A (suc n)
push x r zero = x
push x r (suc i) = r i

first : ∀ {A n} → Row A (suc n) → A
first r = r zero

rest : ∀ {A n} → Row A (suc n) → Row A n
rest r = λ i → r (suc i)

map : ∀ {A B n} → (A → B) → Row A n → Row B n
map f r i = f (r i)

sum : ∀ {n} → Row ℕ n → ℕ
sum {zero} r = 0
sum {suc n} r = first r + sum (rest r)

transpose : ∀ {A m n} → Matrix A m n → Matrix A n m
transpose a i j = a j i

involution : ∀ {A m n} (a : Matrix A m n) → transpose (transpose a) ≡ a
involution a = refl

identity : ∀ {n} → Matrix ℕ n n
identity zero zero = 1
identity (suc i) (suc j) = identity i j
identity _ _ = 0

total : ∀ {m n} → Matrix ℕ m n → ℕ
total a = sum (map sum a)

trace : total (identity {3}) ≡ sum (push 1 (push 2 empty))
trace = refl

postulate
  shuffle : ∀ a b c d → (a + b) + (c + d) ≡ (a + c) + (b + d)

sum-zero : ∀ n → sum {n} (λ _ → 0) ≡ 0
sum-zero zero = refl
sum-zero (suc n) = sum-zero n

sum-+ : ∀ {n} (r s : Row ℕ n) → sum (λ i → r i + s i) ≡ sum r + sum s
sum-+ {zero} r s = refl
sum-+ {suc n} r s =
  trans (cong (λ k → first r + first s + k) (sum-+ (rest r) (rest s)))
        (shuffle (first r) (first s) (sum (rest r)) (sum (rest s)))

fubini : ∀ {m n} (a : Matrix ℕ m n) → total a ≡ total (transpose a)
fubini {zero} {n} a = sym (sum-zero n)
fubini {suc m} a =
  trans (cong (λ k → sum (first a) + k) (fubini (rest a)))
        (sym (sum-+ (first a) (map sum (transpose (rest a)))))
