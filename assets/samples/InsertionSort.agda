-- Insertion sort, verified: the type of the result says that it is in
-- order, and a theorem says that it is a permutation of the input.
module InsertionSort where

data ℕ : Set where
  zero : ℕ
  suc : ℕ → ℕ
{-# BUILTIN NATURAL ℕ #-}

infixr 5 _∷_
data List (A : Set) : Set where
  [] : List A
  _∷_ : A → List A → List A

infix 4 _≡_
data _≡_ {A : Set} (x : A) : A → Set where
  refl : x ≡ x

infix 4 _≤_
data _≤_ : ℕ → ℕ → Set where
  z≤n : ∀ {n} → zero ≤ n
  s≤s : ∀ {m n} → m ≤ n → suc m ≤ suc n

-- A comparison returns its evidence. @0 marks it as erased: it is
-- checked, but no result may depend on it at run time.
data Order (m n : ℕ) : Set where
  below : @0 m ≤ n → Order m n
  above : @0 n ≤ m → Order m n

compare : (m n : ℕ) → Order m n
compare zero n = below z≤n
compare (suc m) zero = above z≤n
compare (suc m) (suc n) with compare m n
... | below p = below (s≤s p)
... | above p = above (s≤s p)

-- An ascending list with no element under low. It cannot be built in
-- the wrong order, since each cell asks for a proof.
data Sorted (@0 low : ℕ) : Set where
  nil : Sorted low
  cons : (x : ℕ) → @0 low ≤ x → Sorted x → Sorted low

insert : {@0 low : ℕ} (x : ℕ) → @0 low ≤ x → Sorted low → Sorted low
insert x p nil = cons x p nil
insert x p (cons y q ys) with compare x y
... | below r = cons x p (cons y r ys)
... | above r = cons y q (insert x r ys)

sort : List ℕ → Sorted 0
sort [] = nil
sort (x ∷ xs) = insert x z≤n (sort xs)

elements : {@0 low : ℕ} → Sorted low → List ℕ
elements nil = []
elements (cons x _ xs) = x ∷ elements xs

example : elements (sort (3 ∷ 1 ∷ 2 ∷ [])) ≡ 1 ∷ 2 ∷ 3 ∷ []
example = refl

-- Order alone is not enough, for nil is in order too. xs ∼ ys says that
-- swapping neighbours turns xs into ys.
infix 4 _∼_
data _∼_ : List ℕ → List ℕ → Set where
  same : ∀ {xs} → xs ∼ xs
  skip : ∀ {x xs ys} → xs ∼ ys → x ∷ xs ∼ x ∷ ys
  swap : ∀ {x y xs} → x ∷ y ∷ xs ∼ y ∷ x ∷ xs
  chain : ∀ {xs ys zs} → xs ∼ ys → ys ∼ zs → xs ∼ zs

-- The proof makes the same comparison as insert, which lets insert
-- compute in the goal of each case.
insert-permutes : {@0 low : ℕ} (x : ℕ) (@0 p : low ≤ x) (ys : Sorted low) →
                  x ∷ elements ys ∼ elements (insert x p ys)
insert-permutes x p nil = same
insert-permutes x p (cons y q ys) with compare x y
... | below r = same
... | above r = chain swap (skip (insert-permutes x r ys))

sort-permutes : (xs : List ℕ) → xs ∼ elements (sort xs)
sort-permutes [] = same
sort-permutes (x ∷ xs) =
  chain (skip (sort-permutes xs)) (insert-permutes x z≤n (sort xs))
